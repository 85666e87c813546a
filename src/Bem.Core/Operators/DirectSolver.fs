/// Solves the symmetric Galerkin equations with a dense factorisation.
module internal Bem.Core.DirectSolver

/// The solve with any matrix whose diagonal tells the size of its rows and columns.
let general (machine: Machine) (matrix: Matrix) : float[] -> float[] =
    let a, stride = matrix.Entries, matrix.Stride
    let scales = Array.init matrix.Order (fun i -> 1.0 / sqrt (abs a[i * stride + i]))

    for i in 0 .. matrix.Order - 1 do
        for j in 0 .. matrix.Order - 1 do
            a[i * stride + j] <- scales[i] * scales[j] * a[i * stride + j]

    Vectors.times scales
    >> Lu.solve (Lu.factor machine matrix |> Equations.requireRegular)
    >> Vectors.times scales

/// Copies the lower triangle into the upper one.
let complete (machine: Machine) (matrix: Matrix) : Matrix =
    Machine.forEach machine matrix.Order (fun _ i ->
        for j in 0 .. i - 1 do
            matrix.Entries[j * matrix.Stride + i] <- matrix.Entries[i * matrix.Stride + j])

    matrix

/// The solve with a symmetric matrix whose leading block is negative. The potential of a piezoelectric solid has the opposite signs.
let responder (machine: Machine) (setting: Setting) (negative: int) (matrix: Matrix) : float[] -> float[] =
    if setting.IsPiezoelectric then
        general machine (complete machine matrix)
    else
        Cholesky.factor machine negative matrix |> Equations.requireRegular |> Cholesky.solve

let factorise (machine: Machine) (equations: Equations) : Prepared =
    let medium, space, unknowns = equations.Medium, equations.Space, equations.Unknowns
    let assembly = Galerkin.prepare medium equations.Tolerance space unknowns
    let system = Galerkin.assemble machine assembly equations.Data
    let loose = RigidMotion.looseShells medium space equations.Data
    let diagonal (i: int) = system.Matrix.Entries[i * system.Matrix.Stride + i]

    loose
    |> Array.collect (RigidMotion.pins medium space unknowns diagonal)
    |> Array.iter (Pin.add system.Matrix 0)

    let respond = responder machine medium.Setting unknowns.Tractions system.Matrix

    {
        Load = system.Load
        Respond = fun load -> respond load, None
        Sketch = respond
        Patches = assembly.Patches
        Loose = loose
    }
