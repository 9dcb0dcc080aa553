namespace BeamController.Hardware;

/// <summary>
/// What a beam toward a direction has besides that direction. The default is the design's plain pencil.
/// </summary>
/// <param name="Taper">The taper, or null for the design's.</param>
internal readonly record struct BeamShape(Taper? Taper, DifferenceAxis? Difference, NullList<NullSpot> Nulls)
{
    public const int MostNulls = 8;

    /// <summary>Gets whether the words are searched, which takes far longer than rounding them.</summary>
    public bool IsSearched => Nulls.Count > 0 || Difference is not null;
}
