using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Describes what is left of a region beside the main lobe.</summary>
/// <remarks>Its edge is that of the whole region, so a mask must list the main lobe too, for the rest of it.</remarks>
internal sealed record SideLobeRegion(Region Whole, ConeRegion MainLobe) : Region
{
    private readonly Region _besideMainLobe = MainLobe with { IsOutside = true };

    internal override double Perimeter => Whole.Perimeter;

    internal override Direction Edge(double turns) => Whole.Edge(turns);

    /// <remarks>Only the sign counts, since both parts have already allowed for the width of their edges.</remarks>
    private protected override double DistanceBeyondEdge(Direction direction) =>
        Whole.Applies(direction) && _besideMainLobe.Applies(direction) ? -FarOutside : FarOutside;
}
