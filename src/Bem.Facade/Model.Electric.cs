namespace Bem;

// The electric conditions of a piezoelectric solid. What no condition mentions is free of charge.
public sealed partial class Model
{
    /// <summary>Prescribes the electric potential, as an electrode does.</summary>
    public Model WithPotential(Region on, Field potential) => With(Core.Electric.NewPotential(Selection(on), Function(potential)));

    /// <summary>Applies a free charge per area, which is minus the electric displacement along the outward normal.</summary>
    public Model WithCharge(Region on, Field charge) => With(Core.Electric.NewCharge(Selection(on), Function(charge)));

    /// <summary>Loads an infinite body by a uniform electric displacement at infinity.</summary>
    public Model WithRemoteElectricDisplacement(double x = 0, double y = 0) => With(Core.Electric.NewRemote(new(x, y, 0)));

    /// <summary>Loads a crack by the electric displacement that the uncracked body carries there.</summary>
    public Model WithCrackElectricDisplacement(string crack, Field? x = null, Field? y = null) =>
        With(Core.Electric.NewOnCrack(Name(crack), Function(x ?? 0), Function(y ?? 0)));

    private Model With(Core.Electric condition) => With(Core.Condition.NewElectric(condition));
}
