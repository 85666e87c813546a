namespace Bem.Formats;

/// <summary>Reads an entry of <c>conditions</c>, which may hold several conditions.</summary>
internal sealed class ConditionReader(Scope scope, Space space, string folder)
{
    private static readonly string[] Places = ["face", "where", "crack", "body"];
    private static readonly string[] OfSolids = ["traction", "pressure", "displacement", "potential", "charge"];
    private static readonly string[] OfPlates = ["load", "support", "moment", "shear", "deflection", "rotation"];
    private static readonly string[] OfBoth = ["symmetry", "stress", "remote", "wave"];
    private static readonly string[] Loads = [.. OfSolids, .. OfBoth, .. OfPlates];
    private static readonly string[] StressComponents = ["xx", "yy", "zz", "yz", "xz", "xy"];

    /// <summary>The conditions of the entry, each as the step that adds it to a model.</summary>
    /// <param name="entry">The entry.</param>
    /// <param name="number">The number that its first condition will have in the model.</param>
    public IEnumerable<Func<Model, Model>> Read(Entry entry, int number)
    {
        entry.Allow(
            [.. Places, .. Loads, "steady", "history"],
            new("Give the stress that it causes as the \"stress\" on a crack.", "temperature", "heat-flux"),
            new("Materials are not porous: use pressure or traction.", "pore-pressure", "flux")
        );

        var loads = entry.Members.Where(member => Loads.Contains(member.Key)).ToArray();
        var place = entry["face"] ?? entry["where"];
        if (loads.Length == 0)
        {
            throw entry.Refuse(
                $"This condition does nothing. Add one of: {Wording.List([.. space == Space.Plate ? OfPlates : OfSolids, .. OfBoth])}."
            );
        }

        if (entry["crack"] is not null && place is not null)
        {
            throw place.Refuse(
                $"\"{place.Key}\" picks a part of the boundary and does not go with \"crack\". "
                    + "Use two entries, or to load a part of a crack, a value such as \"if(x > 0, 10, 0)\"."
            );
        }

        if (loads is [{ Key: "remote" or "wave" } everywhere] && (place ?? entry["crack"]) is { } stray)
        {
            throw stray.Refuse($"{(everywhere.Key == "wave" ? "A wave" : "A remote stress")} acts on the whole body. Leave out \"{stray.Key}\".");
        }

        if (entry["body"] is { } body && entry["load"] is null)
        {
            throw body.Refuse("\"body\" goes with the \"load\" on a plate. To name a face of a body, write \"face: body.face\".");
        }

        var steps = loads.SelectMany(load =>
            (
                load.Key == "remote" ? Remote(load)
                : load.Key == "wave" ? [Wave(load)]
                : load.Key == "load" ? [OnSurface(entry, load)]
                : entry["crack"] is { } cracks ? cracks.Names().SelectMany(crack => OnCrack(crack, load))
                : OnFaces(Select(entry, number), load)
            ).Select(add => (Func<Model, Model>)(model => Placed(entry, load, model, add)))
        );
        if (entry["history"] is { } given && HistoryReader.Read(given, scope, folder) is var history)
        {
            steps = steps.Select(add => During(history, add));
        }

        return entry["steady"]?.Flag() == true
            ? steps.Select(add => (Func<Model, Model>)(model => model.WithSteady(add)))
            : steps;
    }

    /// <summary>A model refuses a condition of another space under its key alone.</summary>
    private static Model Placed(Entry entry, Entry load, Model model, Func<Model, Model> add)
    {
        try
        {
            return add(model);
        }
        catch (InvalidModelException failure) when (failure.Path is [var key] && key == load.Key)
        {
            throw entry.Required(key).Refuse(failure.Reason);
        }
    }

    private Func<Model, Model> OnSurface(Entry entry, Entry load)
    {
        if ((entry["face"] ?? entry["where"] ?? entry["crack"]) is { } stray)
        {
            throw stray.Refuse(
                $"A \"load\" acts on the whole surface of a plate, and does not go with \"{stray.Key}\". A force on an edge is a \"shear\"."
            );
        }

        return model =>
            entry["body"] is { } body && body.Text("the name of a body") is var name && name != model.BodyName
                ? throw body.Refuse(Wording.Unknown("body", name, [model.BodyName]))
                : model.WithLoad(scope.Field(load, Dimension.Stress));
    }

    private Region Select(Entry entry, int number)
    {
        var faces = entry["face"] is { } face ? Region.Faces(face.Names()) : null;
        return entry["where"] is { } test
            ? (faces ?? Region.Boundary).Where(scope.Test(test, ["conditions", Wording.Number(number), "where"]))
            : faces
                ?? throw entry.Refuse(
                    "This condition does not say where it acts. Add \"face\", \"where\" or \"crack\"."
                );
    }

    private Func<Model, Model>[] OnFaces(Region on, Entry load) =>
        load.Key switch
        {
            "traction" =>
            [
                model => model.WithTraction(on, [.. Components(load, Dimension.Stress).Select(field => field ?? 0)]),
            ],
            "displacement" => [model => model.WithDisplacement(on, Components(load, Dimension.Length))],
            "pressure" => [model => model.WithPressure(on, scope.Field(load, Dimension.Stress))],
            "potential" => [model => model.WithPotential(on, scope.Field(load, Dimension.None))],
            "charge" => [model => model.WithCharge(on, scope.Field(load, Dimension.None))],
            "symmetry" => load.Flag() ? [model => model.WithSymmetry(on)] : [],
            "support" =>
            [
                model => model.WithSupport(on, Enum.Parse<Support>(load.Choice(["clamped", "simple", "free"]), ignoreCase: true)),
            ],
            "moment" when load.IsList && Components(load, Dimension.Force) is var m =>
                [model => model.WithMoment(on, m[0] ?? 0, m[^1] ?? 0)],
            "moment" => [model => model.WithMoment(on, scope.Field(load, Dimension.Force))],
            "shear" => [model => model.WithShear(on, scope.Field(load, Dimension.LineForce))],
            "deflection" => [model => model.WithDeflection(on, scope.Field(load, Dimension.Length))],
            "rotation" when Components(load, Dimension.None) is var r => [model => model.WithRotation(on, r[0], r[^1])],
            _ => throw load.Refuse("A \"stress\" goes on a crack. On a face, give a traction or a pressure."),
        };

    private Func<Model, Model>[] OnCrack(string crack, Entry load)
    {
        if (load.Key == "pressure")
        {
            return [model => model.WithCrackPressure(crack, scope.Field(load, Dimension.Stress))];
        }

        if (load.Key != "stress")
        {
            throw load.Refuse($"\"{load.Key}\" goes on a face. On a crack, give a pressure or a stress.");
        }

        if (NamesFile(load))
        {
            var field = FromFile(load);
            return [model => model.WithCrackStress(crack, field)];
        }

        var s = Tensor(load).Select(part => part is null ? null : scope.Field(part, Dimension.Stress)).ToArray();
        Func<Model, Model> stress = model => model.WithCrackStress(crack, s[0], s[1], s[2], s[3], s[4], s[5]);
        Field? Flux(string key) => load[key] is { } part ? scope.Field(part, Dimension.None) : null;
        return (Flux("Dx"), Flux("Dy")) is var (x, y) && (x ?? y) is null
            ? [stress]
            : [stress, model => model.WithCrackElectricDisplacement(crack, x, y)];
    }

    /// <summary>A plain value names a file if it ends as a file's name does: 1.5 does not.</summary>
    private static bool NamesFile(Entry load) =>
        load.IsMap
            ? load["file"] is not null
            : !load.IsList
                && !load.IsBlank
                && Path.GetExtension(load.Text("a file")) is [_, var first, ..]
                && char.IsLetter(first);

    private StressField FromFile(Entry load)
    {
        var file = load.IsMap ? load.Allow(["file", "scale", "stress-scale", "array"]).Required("file") : load;
        var path = file.File(folder);
        var scale = load["scale"] is { } length ? scope.Positive(length, Dimension.Length) : 1;
        var stressScale = load["stress-scale"] is { } stress ? scope.Number(stress, Dimension.Stress) : 1;
        var array = load["array"]?.Text("the name of an array");
        return file.Within(() => StressFile.Read(path, scale, stressScale, array, scope.Units));
    }

    private static Func<Model, Model> During(History? history, Func<Model, Model> add) =>
        history is null ? add : model => model.WithHistory(history, add);

    /// <summary>Components that go with the time are each a condition of their own.</summary>
    private IEnumerable<Func<Model, Model>> Remote(Entry load)
    {
        (double Value, History? History)[] parts = [.. Tensor(load).Select(part => part is null ? default : scope.Uniform(part, Dimension.Stress))];
        foreach (var history in parts.Select(part => part.History).Distinct())
        {
            var s = parts.Select(part => part.History == history ? part.Value : 0).ToArray();
            yield return During(history, model => model.WithRemoteStress(s[0], s[1], s[2], s[3], s[4], s[5]));
        }

        double Flux(string key) => load[key] is { } part ? scope.Number(part, Dimension.None) : 0;
        if ((load["Dx"] ?? load["Dy"]) is not null)
        {
            yield return model => model.WithRemoteElectricDisplacement(Flux("Dx"), Flux("Dy"));
        }
    }

    private Func<Model, Model> Wave(Entry load)
    {
        load.Allow(["type", "direction", "stress", "origin", "polarization"]);
        var kind = Enum.Parse<WaveKind>(load.Required("type").Choice(["P", "SV", "SH"]));
        Vector3D? Point(Entry? given) => given is null ? null : scope.Point(given, space == Space.Solid ? 3 : 2);
        var (direction, origin, polarization) = (Point(load.Required("direction")), Point(load["origin"]), Point(load["polarization"]));
        var (stress, history) = scope.Uniform(load.Required("stress"), Dimension.Stress);
        return During(history, model => model.WithWave(kind, direction.GetValueOrDefault(), stress, origin, polarization));
    }

    private static IEnumerable<Entry?> Tensor(Entry load)
    {
        if (!load.IsMap || load.Members.Count == 0)
        {
            throw load.Expected("stress components by name, such as { yy: 100 }");
        }

        load.Allow([.. StressComponents, "Dx", "Dy"]);
        return StressComponents.Select(key => load[key]);
    }

    /// <summary>
    /// The components that this space has. A 2D model may also list all three, if the others are zero or null.
    /// </summary>
    private Field?[] Components(Entry load, Dimension dimension)
    {
        var (first, count, what) = space switch
        {
            Space.Plate when OfSolids.Contains(load.Key) => (0, load.Items("a list").Count, "a list"),
            Space.Solid => (0, 3, "three components, [x, y, z]"),
            Space.Antiplane => (2, 1, "one component, the one along z"),
            _ => (0, 2, "two components, [x, y]"),
        };
        var items = count == 1 && !load.IsList && !load.IsNull ? [load] : load.Items(what);
        if (items.Count != count && items.Count != 3)
        {
            throw load.Expected(what);
        }

        var own = items.Count == count ? items : [.. items.Skip(first).Take(count)];
        foreach (var other in items.Except(own).Where(item => !item.IsNull && scope.Number(item, dimension) != 0))
        {
            throw other.Refuse($"A {load.Key} in this space has {what}. Any other must be 0 or null.");
        }

        return [.. own.Select(item => item.IsNull ? null : scope.Field(item, dimension))];
    }
}
