using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>
/// Lowers the side lobes of a line or a flat panel over a scan range, by L-BFGS on a rising norm of them.
/// </summary>
public static class Refiner
{
    private const int LeastElements = 3;
    private const int MostElementsToTryEachFreedom = 64;

    // Each step's work goes as the elements times the length in wavelengths.
    private const double MostTerms = 2e7;

    /// <summary>Moves the elements and changes their amplitudes, to lower the highest side lobe.</summary>
    /// <remarks>
    /// The number of elements stays as it is, and the dynamic range does not grow. A line keeps its ends and the order
    /// of its elements. A panel stays within the box and the circle around it, and is judged over the whole cone. The
    /// lobes are those of the array factor at the design frequency. The same input always gives the same result.
    /// </remarks>
    /// <param name="control">Follows and stops the run. A cancelled run returns the best design so far.</param>
    /// <exception cref="InputException">
    /// The design is not a line or a flat panel of at least three radiating elements, has stored sets, has elements
    /// that are unlike or have several ports, or is too large.
    /// </exception>
    public static Refinement Refine(ArrayDesign design, RefinementOptions options, SynthesisControl? control = null)
    {
        RequireClosedForm(design);
        RequireLineOrPanel(design);
        if (design.Layout.LongAxis is not { } axis)
            return PanelRefiner.Refine(design, options, control ?? SynthesisControl.None);
        var order = OrderAlong(axis, design.Layout);
        var start = ToLine(design, axis, order);
        RequireWorkableSize(start);

        var descent = BestDescent(start, options, control ?? SynthesisControl.None);

        var startDb = Units.PowerToDb(descent.StartPower);
        if (descent.BestPower == descent.StartPower)
            return new Refinement(design, startDb, startDb);

        var refined = ToDesign(design, axis, order, start, descent.Best);
        return new Refinement(refined, startDb, Units.PowerToDb(descent.BestPower));
    }

    /// <summary>Returns a design with another layout and other amplitudes, and with all else as it was.</summary>
    internal static ArrayDesign Rebuilt(ArrayDesign design, ArrayLayout layout, double[] amplitudes) =>
        new(design.FrequencyHz, new AntennaArray(layout, design.Array.Element), Tapers.Normalised(amplitudes))
        {
            Feed = design.Feed,
            Tapers = design.Tapers,
        };

    /// <summary>Runs the descent. Both freedoms can end worse than one, so a short line tries each too.</summary>
    private static StagedDescent BestDescent(TaperedLine start, RefinementOptions options, SynthesisControl control)
    {
        StagedDescent Run(RefinementFreedom freedom)
        {
            var descent = new StagedDescent(start, options with { Freedom = freedom }, control);
            descent.Run();
            return descent;
        }

        if (options.Freedom != RefinementFreedom.Both || start.Count > MostElementsToTryEachFreedom)
            return Run(options.Freedom);

        StagedDescent[] descents =
        [
            Run(RefinementFreedom.Both),
            Run(RefinementFreedom.Positions),
            Run(RefinementFreedom.Amplitudes),
        ];
        return descents.MinBy(descent => descent.BestPower)!;
    }

    private static void RequireClosedForm(ArrayDesign design)
    {
        var element = design.Array.Element;
        if (!design.Beams.IsEmpty || element.PortsPerElement > 1 || !element.IsSameForEveryElement)
        {
            throw new InputException(
                "Refining is for closed-form designs of like, single-port elements. "
                    + "Stored sets and embedded patterns hold for their own positions only."
            );
        }
    }

    private static void RequireLineOrPanel(ArrayDesign design)
    {
        var layout = design.Layout;
        var isLineOrPanel = layout.Facing is null && (layout.IsFlat || layout.LongAxis is not null);
        if (!isLineOrPanel || design.Amplitudes.Count(amplitude => amplitude > 0) < LeastElements)
        {
            throw new InputException(
                "Refining is for lines and flat panels of at least three elements that face +z. "
                    + "Use a mask for other layouts."
            );
        }
    }

    private static void RequireWorkableSize(TaperedLine line)
    {
        if (line.Aperture * line.Count > MostTerms)
        {
            throw new InputException(
                "This array is too large to refine: "
                    + Invariant($"its elements times its length in wavelengths must be at most {MostTerms:0}.")
            );
        }
    }

    /// <summary>Returns the elements' numbers, from one end of the line to the other.</summary>
    private static int[] OrderAlong(Vector3D axis, ArrayLayout layout) =>
        [.. Enumerable.Range(0, layout.Count).OrderBy(n => layout.Positions[n].Dot(axis))];

    private static TaperedLine ToLine(ArrayDesign design, Vector3D axis, int[] order)
    {
        var wavelengthM = Units.WavelengthM(design.FrequencyHz);
        return new TaperedLine(
            Positions: [.. order.Select(n => design.Layout.Positions[n].Dot(axis) / wavelengthM)],
            Amplitudes: [.. order.Select(n => design.Amplitudes[n])]
        );
    }

    /// <summary>
    /// Puts a refined line back into channel order. Each element is shifted along the axis, so that it keeps any
    /// distance that it has from it.
    /// </summary>
    private static ArrayDesign ToDesign(
        ArrayDesign design,
        Vector3D axis,
        int[] order,
        TaperedLine start,
        TaperedLine refined
    )
    {
        var wavelengthM = Units.WavelengthM(design.FrequencyHz);
        var elements = new Element[order.Length];
        var amplitudes = new double[order.Length];
        foreach (var (place, n) in order.Index())
        {
            var element = design.Layout.Elements[n];
            var shiftM = (refined.Positions[place] - start.Positions[place]) * wavelengthM;
            elements[n] = element with { PositionM = element.PositionM + shiftM * axis };
            amplitudes[n] = refined.Amplitudes[place];
        }

        return Rebuilt(design, new ArrayLayout(elements), amplitudes);
    }
}
