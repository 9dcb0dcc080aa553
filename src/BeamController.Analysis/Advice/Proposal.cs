using System.Numerics;
using BeamController.Arrays;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>A candidate as a real array at a frequency, with the side lobes that it has over the scan.</summary>
internal sealed class Proposal : IProposal
{
    // Words are judged at so many angles on each side of broadside.
    private const int ScanSteps = 60;

    private readonly Specification _wanted;
    private readonly ProposedArray _array;
    private readonly double[] _positionsWavelengths;
    private readonly LineFactor _idealPattern;

    public Proposal(Candidate candidate, Specification wanted, double frequencyHz)
    {
        _wanted = wanted;
        _array = new ProposedArray(candidate.Shape, candidate.Length(wanted), frequencyHz, wanted);
        Family = AdviceNames.Of(candidate.Shape.Family);
        Design = _array.ToDesign();

        var wavelengthM = Units.WavelengthM(frequencyHz);
        _positionsWavelengths = [.. Design.Layout.Positions.Select(position => position.X / wavelengthM)];
        _idealPattern = new LineFactor(_positionsWavelengths, Design.Amplitudes.ToArray());
    }

    public string Family { get; }

    public string? Details => null;

    public ArrayDesign Design { get; }

    public byte[] ToFile() => _array.ToFile();

    public double? SideLobeLevelDb()
    {
        var power = _idealPattern.Highest(_idealPattern.FirstMinimum, _wanted.Reach);
        return power > 0 ? Units.PowerToDb(power) : null;
    }

    /// <inheritdoc/>
    /// <remarks>The lobes are those beyond the ideal first nulls.</remarks>
    public double WordsSideLobeLevelDb(HardwareProfile profile)
    {
        var tables = new SteeringTables(Design, profile);
        var words = tables.CreateWords();
        var steps = _wanted.ScanDeg > 0 ? ScanSteps : 0;
        var worstPower = 0.0;
        for (var step = -steps; step <= steps; step++)
        {
            var direction = Direction.FromAngleDeg(_wanted.ScanDeg * step / ScanSteps);
            if (!tables.Steer(direction, Design.FrequencyHz, words))
                return 0;

            var weights = tables.FieldOf(words, Design.FrequencyHz).Weights;
            worstPower = Math.Max(worstPower, HighestSideLobePower(weights, direction.U));
        }

        return Units.PowerToDb(worstPower);
    }

    private double HighestSideLobePower(IReadOnlyList<Complex> weights, double beamU)
    {
        // Taking the steering phase out puts the beam at zero, and the visible range at -1 - u to 1 - u.
        var unsteered = _positionsWavelengths.Select(
            (position, n) => weights[n] * Complex.FromPolarCoordinates(1, Math.Tau * position * beamU)
        );
        var pattern = new LineFactor(_positionsWavelengths, unsteered.ToArray());
        var firstNull = _idealPattern.FirstMinimum;
        var belowBeam = pattern.Highest(-1 - beamU, -firstNull);
        var aboveBeam = pattern.Highest(firstNull, 1 - beamU);
        return Math.Max(belowBeam, aboveBeam);
    }
}
