namespace BeamController.Analysis;

/// <summary>Holds what sources in several places have shown of the wiring and the sense.</summary>
/// <param name="TruePorts">For each port of the profile's wiring, the port that is really on its channel.</param>
/// <param name="IsSenseWrong">Whether lead and lag are swapped.</param>
internal sealed record WiringFinding(int[] TruePorts, bool IsSenseWrong)
{
    /// <summary>Gets whether the sources' results agree once this is put right. If not, nothing is put right.</summary>
    public bool IsConclusive { get; init; }

    /// <summary>Gets the rms of what is left between the sources' phases, in degrees.</summary>
    public double MisfitDeg { get; init; }

    /// <summary>Gets how many ports could change places with another without the sources seeing it.</summary>
    public int UnsurePorts { get; init; }

    /// <summary>Gets whether the best match needs a source to have stood far from where it was said to.</summary>
    public bool IsSourceMisplaced { get; init; }

    public int MovedPorts => TruePorts.Index().Count(port => port.Item != port.Index);

    public bool NeedsCorrection => IsSenseWrong || MovedPorts > 0;

    /// <summary>Returns the finding that takes the profile as it is.</summary>
    public static WiringFinding AsStated(int ports) => new([.. Enumerable.Range(0, ports)], IsSenseWrong: false);
}
