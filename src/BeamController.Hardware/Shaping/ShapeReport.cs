namespace BeamController.Hardware;

/// <summary>
/// Tells what a shaped beam's words reach, by the model of the hardware. Where the nulls could not be formed, the words
/// are those without any, and the depths are theirs.
/// </summary>
internal readonly record struct ShapeReport
{
    public ShapeOutcome Outcome { get; init; }

    /// <summary>Gets each null's highest level across its width, against the field toward the target.</summary>
    public NullList<double> DepthsDb { get; init; }

    /// <summary>Gets a difference beam's level toward the target, against that of its two halves in phase.</summary>
    public double? DifferenceDepthDb { get; init; }

    /// <summary>Gets how much less goes toward the target than without nulls and with ideal phases.</summary>
    public double LossDb { get; init; }

    /// <summary>Gets why the elements' patterns were of no use, if that is the outcome.</summary>
    public string? PatternFault { get; init; }

    public double[] ListDepthsDb()
    {
        var depthsDb = DepthsDb;
        return depthsDb.Items.ToArray();
    }
}
