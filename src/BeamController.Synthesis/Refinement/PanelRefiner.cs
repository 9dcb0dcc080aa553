using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Does for a flat array what the <see cref="Refiner"/> does for a line.</summary>
internal static class PanelRefiner
{
    // The heights are left out, which is right to 3.6 degrees of phase within this many wavelengths.
    private const double MostHeightWavelengths = 0.01;

    // Each step's work and memory go as the area in square wavelengths.
    private const double MostArea = 70 * 70;

    public static Refinement Refine(ArrayDesign design, RefinementOptions options, SynthesisControl control)
    {
        var wavelengthM = Units.WavelengthM(design.FrequencyHz);
        RequireWorkable(1 / wavelengthM * design.Layout.ExtentM);
        var (start, middleM) = TaperedPanel.Of(design);
        var descent = new PanelDescent(start, options, control);
        descent.Run(options.Freedom);

        var startDb = Units.PowerToDb(descent.StartPower);
        if (descent.BestPower == descent.StartPower)
            return new Refinement(design, startDb, startDb);

        var best = descent.Best;
        Element Moved(Element element, int n) =>
            element with
            {
                PositionM =
                    middleM + new Vector3D(best.X[n] * wavelengthM, best.Y[n] * wavelengthM, element.PositionM.Z),
            };

        var layout = best.X == start.X ? design.Layout : new ArrayLayout(design.Layout.Elements.Select(Moved));
        return new Refinement(
            Refiner.Rebuilt(design, layout, best.Amplitudes),
            startDb,
            Units.PowerToDb(descent.BestPower)
        );
    }

    private static void RequireWorkable(Vector3D extentWavelengths)
    {
        if (extentWavelengths.Z > MostHeightWavelengths)
        {
            throw new InputException(
                Invariant($"Refining needs the elements' heights to agree within {MostHeightWavelengths} ")
                    + "wavelengths. Set them equal, or use a mask."
            );
        }

        if (extentWavelengths.X * extentWavelengths.Y > MostArea)
        {
            throw new InputException(
                "This panel is too large to refine: its width times its height in wavelengths must be "
                    + Invariant($"at most {MostArea}.")
            );
        }
    }
}
