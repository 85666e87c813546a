namespace Bem;

/// <summary>How the equations are solved.</summary>
public enum SolverKind
{
    /// <summary>For each solve, the one of the others that should take less time and fits in memory.</summary>
    Auto,

    /// <summary>By factorising the whole matrix, whose memory grows with the square of the unknowns.</summary>
    Dense,

    /// <summary>By iteration on a compressed matrix, whose memory grows with the unknowns.</summary>
    Compressed,
}

/// <summary>How the integral equations become a linear system.</summary>
public enum Formulation
{
    /// <summary>Weighted over the elements, with a symmetric matrix. The more accurate for its unknowns.</summary>
    Galerkin,

    /// <summary>Met at one point for each node.</summary>
    Collocation,

    /// <summary>Collocation in the plane, with an equation for the stress function on cracks in place of the hypersingular one.</summary>
    StressFunction,
}

/// <summary>The displacement on an element of variable order.</summary>
public enum SingularDisplacement
{
    /// <summary>Linear, with singular terms of its own.</summary>
    SingularLinear,

    /// <summary>Quadratic, with the singular terms of the intensities.</summary>
    SingularQuadratic,

    /// <summary>Quadratic alone, which does not converge and needs a fixed element size.</summary>
    Quadratic,
}

/// <summary>The functions that describe the jump across a crack.</summary>
public enum BasisKind
{
    /// <summary>Polynomials on curved elements, with the square root at fronts.</summary>
    Lagrange,

    /// <summary>Linear triangles on flat cracks within a solid, by collocation at their vertices.</summary>
    LinearPatch,

    /// <summary>One element of high order for a circle, an ellipse or a spherical cap in an infinite solid.</summary>
    SmoothDisc,

    /// <summary>One series for a straight crack in antiplane shear, in a dynamic analysis.</summary>
    Chebyshev,

    /// <summary>Elements with the order of each singular point, whose intensities are unknowns.</summary>
    VariableOrder,
}

/// <summary>How K is found.</summary>
public enum SifKind
{
    /// <summary>The best known way.</summary>
    Auto,

    /// <summary>From the jump behind the front.</summary>
    Opening,

    /// <summary>From the work of the stress ahead of the front on that jump.</summary>
    Closure,
}

/// <summary>The equation that collocation takes on the faces.</summary>
public enum BoundaryEquation
{
    /// <summary>Somigliana's identity for the displacement.</summary>
    Displacement,

    /// <summary>Its hypersingular derivative.</summary>
    Traction,
}

/// <summary>The elements that collocation puts on the faces.</summary>
public enum Continuity
{
    /// <summary>They share their nodes, but along a crack's mouth and on supports.</summary>
    Continuous,

    /// <summary>Each has its own nodes.</summary>
    Discontinuous,
}

/// <summary>The unknowns that collocation puts on a crack.</summary>
public enum CrackForm
{
    /// <summary>The jump, from the traction equation.</summary>
    Jump,

    /// <summary>The displacements of both faces, from both equations.</summary>
    Dual,
}
