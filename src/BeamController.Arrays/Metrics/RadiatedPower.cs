namespace BeamController.Arrays;

/// <summary>Integrates the squared field over solid angle.</summary>
internal static class RadiatedPower
{
    private const int ElementHarmonics = 48;

    // A node of the rule is shared out once and then serves every trial, so it counts as only this many pairs.
    private const int PairsPerNode = 10;

    /// <summary>Returns the integral over the whole sphere.</summary>
    public static double Total(FarField field)
    {
        if (GridFor(field) is { } grid)
            return grid.WeightedPower(grid.Plan.Quadrature.Front) + grid.WeightedPower(grid.Plan.Quadrature.Back);
        if (field.Array.IsIsotropic)
            return 4 * Math.PI * field.Factor.MeanPower();

        var harmonics = Harmonics(field);
        return HemisphereRule.Front(harmonics).Integrate(field) + HemisphereRule.Back(harmonics).Integrate(field);
    }

    /// <summary>Returns the part of <paramref name="total"/> that goes toward positive z.</summary>
    public static double InFront(FarField field, double total)
    {
        var isBackMirrorOfFront = field.Array.IsIsotropic && field.ExtentWavelengths.Z == 0;
        if (isBackMirrorOfFront)
            return total / 2;

        return GridFor(field) is { } grid
            ? grid.WeightedPower(grid.Plan.Quadrature.Front)
            : HemisphereRule.Front(Harmonics(field)).Integrate(field);
    }

    /// <summary>
    /// Returns how many harmonics the power can hold around a circle: k times the array's diameter, plus a few for
    /// the element. Rules with that many samples are near exact.
    /// </summary>
    public static int Harmonics(ArrayLayout layout, double frequencyHz) =>
        (int)(Units.WavenumberRadPerM(frequencyHz) * layout.ExtentM.Length) + ElementHarmonics;

    /// <summary>Returns at about how many directions the integral takes the field.</summary>
    public static double Nodes(FarField field) => Math.Pow(Harmonics(field), 2);

    /// <summary>
    /// Estimates how many terms <see cref="Total"/> sums for the quickened field, from its second use on.
    /// </summary>
    public static double EstimateTerms(FarField field)
    {
        if (!field.Array.Element.CoversSphere)
            return 0;
        if (field.Plan is { } plan && SuitsGrid(field))
            return (double)plan.U.Samples * plan.V.Samples;

        return field.Array.IsIsotropic ? Math.Pow(field.Weights.Count, 2) : Nodes(field) * field.TermsPerQuickValue;
    }

    private static int Harmonics(FarField field) => Harmonics(field.Layout, field.FrequencyHz);

    private static FactorGrid? GridFor(FarField field) => SuitsGrid(field) ? field.Grid : null;

    private static bool SuitsGrid(FarField field)
    {
        if (field.Array.Element.PortsPerElement > 1)
            return false;

        // The power of isotropic elements is also a sum over their pairs, of which a sparse array has few.
        return !field.Array.IsIsotropic || PairsPerNode * Nodes(field) < Math.Pow(field.Weights.Count, 2);
    }
}
