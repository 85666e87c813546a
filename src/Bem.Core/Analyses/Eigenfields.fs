namespace Bem.Core

open System
open System.Numerics

/// The condition on a face of a wedge.
[<RequireQualifiedAccess>]
type internal Flank =
    | Free
    | Clamped
    | Sliding

/// The modes of a wedge that stands by itself.
module internal Eigenfields =
    /// Each sector has its angle, and a problem for its material and its setting. Profiles have the components x, y and z.
    let solve (sectors: (float * Problem)[]) (faces: (Flank * Flank) option) : Result<WedgeMode[], Failure> =
        Fail.catch (fun () ->
            let spans, problems = Array.unzip sectors

            let refuse (holds: bool) (message: string) =
                if holds then
                    Fail.refuse [] message

            let total = $"they add up to {Fail.number (Double.RadiansToDegrees(Array.sum spans))}"

            refuse
                (spans.Length = 0 || spans |> Array.exists (fun own -> not (own > 0.0)))
                "A wedge needs sectors, each with a positive angle."

            refuse (Array.sum spans > Math.Tau + 1e-9) $"The sectors can span at most 360 degrees, but {total}."

            refuse
                (faces.IsNone && Array.sum spans < Math.Tau - 1e-9)
                $"The sectors of a closed wedge must span 360 degrees, but {total}."

            refuse
                (not (Setting.isCartesian problems[0].Setting))
                "A wedge does not go with an axisymmetric model or a plate. Use plane strain."

            refuse (Array.exists Problem.isPiezoelectric problems) "A wedge does not go with a piezoelectric material."
            Array.iter Materials.check problems

            let setting =
                if problems[0].Setting.IsSolid3D || Array.exists Problem.warps problems then
                    Generalised
                else
                    problems[0].Setting

            let axes = Setting.axes setting

            let held (angle: float) (flank: Flank) =
                match flank with
                | Flank.Free -> [||]
                | Flank.Clamped -> Small.identity axes.Length
                | Flank.Sliding ->
                    Small.extend
                        0.3
                        [||]
                        [| axes |> Array.map (fun axis -> (Vec3.create -(sin angle) (cos angle) 0.0)[axis]) |]

            let inSpace (values: Complex[]) =
                Array.init 3 (fun axis ->
                    Array.tryFindIndex ((=) axis) axes |> Option.fold (fun _ k -> values[k]) Complex.Zero)

            Wedge.modes
                {
                    Start = 0.0
                    Sectors = sectors |> Array.map (fun (span, own) -> span, Moduli.create setting own.Material.Law)
                    Faces = faces |> Option.map (fun (first, last) -> held 0.0 first, held (Array.sum spans) last)
                }
            |> Array.map (fun mode ->
                { mode with
                    Profile = mode.Profile >> fun (moved, pulled) -> inSpace moved, inSpace pulled
                }))
