using BeamController.Arrays;

namespace BeamController.Analysis;

/// <summary>Collects and words the warnings of a scan analysis.</summary>
internal sealed class ScanWarnings(ArrayDesign design)
{
    private readonly List<Warning> _warnings = [];

    private enum Hazard
    {
        OutOfReach,
        Rejected,
        GratingLobe,
        Squint,
        ExcessGain,
    }

    public void AddOutOfReach(ScanPoint point) =>
        Add(Hazard.OutOfReach, $"Out of reach: the delay lines are too short for {Describe(point)}.");

    public void AddRejection(ScanPoint point, string reason) =>
        Add(Hazard.Rejected, $"Rejected: {Describe(point)}. {reason}");

    public void AddGratingLobe(ScanPoint point, Direction lobe)
    {
        var place = Readable.Direction(lobe, design.Layout);
        Add(Hazard.GratingLobe, $"Grating lobe: {Describe(point)} has a second beam at {place}.");
    }

    /// <summary>Warns that phases made at the design's frequency point the beam elsewhere at this one.</summary>
    /// <param name="squintDeg">How far the beam moves, or null where it leaves view.</param>
    public void AddSquint(ScanPoint point, double? squintDeg)
    {
        var designFrequency = Units.FormatFrequency(design.FrequencyHz);
        var effect = squintDeg is { } deg ? Invariant($"is {Math.Abs(deg):0.00} deg off") : "leaves view";
        Add(
            Hazard.Squint,
            $"Squint: with phases made at {designFrequency}, {Describe(point)} {effect}. Give frequencyHz in commands."
        );
    }

    /// <summary>Warns where the element patterns give a beam more gain than directivity.</summary>
    public void CheckGain(ScanPoint point, BeamFigures figures)
    {
        if (PeakGain.DescribeExcess(figures.GainDbi, figures.DirectivityDbi) is { } excess)
            Add(Hazard.ExcessGain, $"Too much gain: {Describe(point)}. {excess}");
    }

    /// <summary>Returns the first warning of each kind, and how many beams share it. The rows hold the rest.</summary>
    public IEnumerable<string> Summarise()
    {
        foreach (var alike in _warnings.GroupBy(warning => warning.Hazard))
        {
            var first = alike.First().Text;
            var count = alike.Count();
            yield return count > 1 ? Invariant($"{first} {count} beams are affected.") : first;
        }
    }

    private void Add(Hazard hazard, string text) => _warnings.Add(new Warning(hazard, text));

    private string Describe(ScanPoint point)
    {
        var beam = point switch
        {
            { SetIndex: { } index } => Spelling.Quote(design.Beams[index].Name),
            { ScanDeg: { } scanDeg } => Invariant($"the scan to {scanDeg:0.##} deg"),
            _ => "the beam",
        };
        return $"{beam} at {Units.FormatFrequency(point.FrequencyHz)}";
    }

    private sealed record Warning(Hazard Hazard, string Text);
}
