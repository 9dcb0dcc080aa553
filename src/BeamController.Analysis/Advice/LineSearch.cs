using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>Gives the <see cref="Advisor"/>'s lines as real arrays at a frequency.</summary>
internal sealed class LineSearch : IArraySearch
{
    private readonly Advisor _advisor;
    private readonly Func<Candidate, Proposal> _propose;

    /// <param name="profile">The hardware whose words must meet the specification too, if any.</param>
    public LineSearch(Specification wanted, double frequencyHz, HardwareProfile? profile, SynthesisControl control)
    {
        _propose = candidate => new Proposal(candidate, wanted, frequencyHz);
        _advisor = new Advisor(wanted, control)
        {
            OnHardware = profile is null ? null : candidate => _propose(candidate).WordsSideLobeLevelDb(profile),
        };
    }

    public static string[] FamilyNames => [.. Enum.GetValues<Family>().Select(family => AdviceNames.Of(family))];

    public IReadOnlyList<string> Families => FamilyNames;

    public string UntaperedFamily => AdviceNames.Of(Family.DensityTapered);

    public double? NearestOnHardwareDb => _advisor.NearestOnHardwareDb;

    public IReadOnlyList<IProposal> SmallestOfEach() =>
        [.. Enum.GetValues<Family>().Select(_advisor.Smallest).OfType<Candidate>().Select(_propose)];

    public IReadOnlyList<(Limit Limit, double Value)> Relaxations() => _advisor.Relaxations();
}
