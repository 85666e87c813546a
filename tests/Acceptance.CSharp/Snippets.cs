using Bem;
using Bem.Formats;

namespace Acceptance.CSharp;

/// <summary>The code of the manual, word for word. Each method returns what its test checks.</summary>
public static class Snippets
{
    public static double Penny(TextWriter Console)
    {
        var model = Model.Solid(Material.Isotropic(young: 210e3, poisson: 0.3))
            .WithCrack("flaw", Crack.Circle(center: (0, 0, 0), normal: (0, 0, 1), radius: 2))
            .WithRemoteStress(zz: 100);
        var front = Solver.Run(model).Fronts["flaw"];
        Console.WriteLine(front.Points.Max(p => p.KI));

        return front.Points.Max(p => p.KI);
    }

    public static Model Beam()
    {
        var beam = Model.PlaneStress(Material.Isotropic(young: 70e3, poisson: 0.33))
            .WithBody("beam", Shape.Rectangle(min: (0, -1), max: (6, 1)))
            .WithSymmetry("xmin")
            .WithTraction("xmax", Field.Of(p => 50 * p.Y), 0)
            .WithProbe("top", (3, 1))
            .WithAccuracy(1e-4);

        return beam;
    }

    public static double SecondOpinion(Model model)
    {
        var second = Solver.Run(model.WithFormulation(Formulation.Collocation).WithSif(SifKind.Closure));

        return second.Fronts.Points.Max(p => p.KI);
    }

    public static double Bar()
    {
        var bar = Model.Axisymmetric(Material.Isotropic(young: 210e3, poisson: 0.3))
            .WithBody("bar", Shape.Rectangle(min: (0, -1.4), max: (1, 1.4)))
            .WithCrack("penny", Crack.Line(from: (0, 0), to: (0.5, 0)))
            .WithPressure(Region.Faces("ymin", "ymax"), -100);
        var k = Solver.Run(bar).Fronts["penny"].Points.Single().KI;

        return k;
    }

    public static Solution Impact(TextWriter Console)
    {
        var steel = Material.Isotropic(young: 210e3, poisson: 0.3).WithDensity(7.85e-9);
        var struck = Model.PlaneStrain(steel)
            .WithCrack("flaw", Crack.Line(from: (-2, 0), to: (2, 0)))
            .WithHistory(History.FromTable((0, 0), (0.2e-6, 1)), model => model.WithWave(WaveKind.P, (0, 1), stress: 100))
            .WithTransient(end: 3e-6, steps: 30);
        var run = Solver.Run(struck);
        var worst = run.Steps.MaxBy(step => step.Fronts.Points.Max(p => p.KI))!;
        Console.WriteLine($"K = {worst.Fronts.Points.Max(p => p.KI)} at t = {worst.Time}");

        return run;
    }

    public static Bending Lid()
    {
        var lid = Model.Plate(Material.Isotropic(young: 210e3, poisson: 0.3), thickness: 10)
            .WithBody("lid", Shape.Circle(center: (0, 0), radius: 50))
            .WithSupport("rim", Support.Clamped)
            .WithLoad(2)
            .WithProbe("centre", (0, 0));
        var centre = Solver.Run(lid).Probes["centre"].Bending!.Value;

        return centre;
    }

    public static Solution Tips(TextWriter Console)
    {
        var plane = Model.PlaneStrain(Material.Isotropic(young: 1000, poisson: 0.25))
            .WithCrack("slit", Crack.Line(from: (-1, 0), to: (1, 0)))
            .WithCrackPressure("slit", Field.Of(p => 1 + p.X));
        var solution = Solver.Run(plane);
        foreach (var tip in solution.Fronts["slit"].Points)
        {
            Console.WriteLine($"x = {tip.Position.X}: K = {tip.KI}, error {tip.Error}");
        }

        return solution;
    }

    public static Solution Watched(Model model, TextWriter Console)
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(10));
        var options = new SolverOptions
        {
            Threads = 2,
            MemoryLimit = 4_000_000_000,
            Progress = new Progress<SolverProgress>(now => Console.WriteLine($"{now.Phase} {now.Fraction:P0}")),
        };
        var solution = Solver.Run(model, options, timeout.Token);

        return solution;
    }

    public static Solution Life(TextWriter Console)
    {
        var law = GrowthLaw.Paris(c: 1e-11, m: 3).WithUnits(UnitSystem.MetreMegapascal);
        var sheet = Model.PlaneStress(Material.Isotropic(young: 210e3, poisson: 0.3))
            .WithUnits(UnitSystem.MillimetreMegapascal)
            .WithCrack("flaw", Crack.Line(from: (-1, 0), to: (1, 0)))
            .WithRemoteStress(yy: 200)
            .WithFatigue(law, ratio: 0.1, stop: new(Toughness: 1000));
        var life = Solver.Run(sheet);
        Console.WriteLine($"{life.Stop} after {life.Cycles:F0} cycles, at a = {life.CriticalSize:F2} mm");

        return life;
    }

    public static void Streamed(Model sheet, TextWriter Console)
    {
        foreach (var sofar in Solver.RunInSteps(sheet))
        {
            var crack = sofar.Steps[^1].Cracks[0];
            Console.WriteLine($"{sofar.Cycles:F0} cycles: a = {crack.Size:F3}, Kmax = {crack.PeakK:F0}");
            if (crack.Size > 2)
            {
                break;
            }
        }
    }

    public static async Task Awaited(Model sheet, TextWriter Console)
    {
        await foreach (var sofar in Solver.RunInStepsAsync(sheet))
        {
            Console.WriteLine($"{sofar.FractionDone:P0} done, {sofar.Cycles:F0} cycles");
        }
    }

    public static void Swept(string path, TextWriter Console)
    {
        foreach (var values in ModelFile.Load(path).Sweep)
        {
            var k = Solver.Run(ModelFile.Load(path, values).Model).Fronts.Points.Max(p => p.KI);
            Console.WriteLine($"{values["ratio"]}: {k}");
        }
    }

    public static void Materials(TextWriter Console)
    {
        var ply = Material.Orthotropic(e1: 144.8e3, e2: 11.7e3, g12: 9.66e3, nu12: 0.21).Rotated(degrees: 30);
        var strip = Model.PlaneStress(ply)
            .WithBody("strip", Shape.Rectangle(min: (0, -40), max: (20, 40)))
            .WithCrack("flaw", Crack.Line(from: (0, 0), to: (6, 0)))
            .WithPressure(Region.Faces("ymin", "ymax"), -100);
        Console.WriteLine(Solver.Run(strip).Fronts.Points[0].KII);

        var pzt = Material.TransverselyIsotropic(126e9, 79.5e9, 84.1e9, 117e9, 23e9, axis: (0, 1))
            .WithPiezoelectricity(e15: 17, e31: -6.5, e33: 23.3, k11: 15.04e-9, k33: 13e-9, axis: (0, 1));
        var ceramic = Model.PlaneStrain(pzt)
            .WithCrack("flaw", Crack.Line(from: (-1e-3, 0), to: (1e-3, 0)))
            .WithRemoteStress(yy: 10e6)
            .WithRemoteElectricDisplacement(y: 0.01);
        Console.WriteLine(Solver.Run(ceramic).Fronts.Points[1].KIV);
    }

    public static void Bonded(TextWriter Console)
    {
        var epoxy = Material.Isotropic(young: 3400, poisson: 0.35);
        var metal = Material.Isotropic(young: 70e3, poisson: 0.33);
        var joint = Model.PlaneStrain(epoxy)
            .WithBody("resin", Shape.Rectangle(min: (0, 0), max: (20, 30)))
            .WithBondedBody("metal", Shape.Rectangle(min: (0, -30), max: (20, 0)), metal)
            .WithCrack("debond", Crack.Line(from: (0, 0), to: (4, 0)))
            .WithPressure(Region.Faces("resin.ymax", "metal.ymin"), -5);
        var tip = Solver.Run(joint).Fronts.Points[0];
        Console.WriteLine($"K = {tip.KI} + {tip.KII} i, G = {tip.G}");

        foreach (var mode in Wedge.Open(Space.PlaneStrain, [(90, metal), (90, epoxy)]))
        {
            Console.WriteLine($"order {mode.Order}, peel stress {mode.Traction(degrees: 90)[0]}");
        }
    }

    public static Model Fatigue()
    {
        var law = GrowthLaw.Walker(c: 1e-11, m: 3, gamma: 0.7).WithThreshold(3).WithUnits(UnitSystem.MetreMegapascal);
        var spectrum = Spectrum.FromHistory([0, 1, 0.2, 0.8, 0.1, 1.5]).WithWheeler(yield: 350, exponent: 1.3);
        var model = Model.PlaneStrain(Material.Isotropic(young: 210e3, poisson: 0.3))
            .WithUnits(UnitSystem.MillimetreMegapascal)
            .WithCrack("flaw", Crack.Line(from: (-1, 0), to: (1, 0)))
            .WithRemoteStress(yy: 150)
            .WithSteady(part => part.WithCrackStress("flaw", yy: 60))
            .WithFatigue(law, spectrum, new GrowthLimits(Advance: 2));

        return model;
    }

    public static void FromFile(string path, TextWriter Console)
    {
        var file = ModelFile.Load(path, new Dictionary<string, string> { ["depth"] = "0.3 in" });
        try
        {
            Console.WriteLine(Solver.Run(file.Model).Fronts.Points.Max(p => p.KI));
        }
        catch (BemException failure)
        {
            Console.WriteLine(file.Describe(failure));
        }
    }
}
