using BeamController.Arrays;

namespace BeamController.Analysis;

/// <summary>One element in a layout's plot.</summary>
/// <param name="Amplitude">The element's amplitude, as a share of the greatest.</param>
internal readonly record struct LayoutPoint(Element Element, double Horizontal, double Vertical, double Amplitude)
{
    public bool IsOff => Element.IsOff;

    /// <summary>Gets the text that stands beside it, which may have two lines, or null for none.</summary>
    public string? Label { get; init; }
}
