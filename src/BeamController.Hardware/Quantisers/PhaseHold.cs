using System.Numerics;
using System.Runtime.CompilerServices;
using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Hardware;

/// <summary>
/// Keeps the <see cref="SignalPhase"/> of rounded words. Where the rounding errors add up to more than its allowance,
/// the ports that lie nearest to halfway between two states are rounded the other way. It does not allocate.
/// </summary>
internal sealed class PhaseHold(ChannelModel model, Dither? dither)
{
    // The first pass moves phases by this fraction of a mean step, and each further one by half as much again.
    private const int FirstReachesPerStep = 32;
    private const int FurthestReachBins = BinTable.Bins / 4;

    // The path to the target takes a port's wanted phase away again.
    private static readonly Complex[] PathOfBin =
    [
        .. Enumerable
            .Range(0, BinTable.Bins)
            .Select(bin => Complex.FromPolarCoordinates(1, -Math.Tau * bin / BinTable.Bins)),
    ];

    private readonly Complex[] _responseOfBin = new Complex[BinTable.Bins];

    // A port's bin includes its dither, which the path does not take away. So that is put into its amplitude.
    private readonly Complex[] _amplitudes = new Complex[model.Ports];
    private readonly ushort[] _wantedBins = new ushort[model.Ports];
    private readonly int _firstReachBins = Math.Max(
        1,
        BinTable.Bins / model.Profile.Phase.StateCount / FirstReachesPerStep
    );

    // Moving a block of neighbours would turn the beam, so the ports are tried in a scattered order.
    private readonly int[] _scatteredPorts =
    [
        .. Enumerable.Range(0, model.Ports).OrderBy(port => GoldenRatio.Share(port)),
    ];

    /// <summary>Takes the response of each bin's state at a frequency.</summary>
    public void TuneStates(BinTable table, double frequencyHz)
    {
        var words = table.Words;
        for (var bin = 0; bin < words.Length; bin++)
        {
            var isSameState = bin > 0 && words[bin] == words[bin - 1];
            _responseOfBin[bin] = isSameState
                ? _responseOfBin[bin - 1]
                : model.Profile.Phase.Response(words[bin], frequencyHz);
        }
    }

    /// <summary>Takes the amplitudes that the ports really have at a frequency, on any scale.</summary>
    public void TunePorts(ReadOnlySpan<double> taper, ReadOnlySpan<ushort> gainWords, double frequencyHz)
    {
        var blend = model.BlendAt(frequencyHz);
        for (var port = 0; port < _amplitudes.Length; port++)
        {
            var drive = model.DriveAmplitude(port, taper, gainWords, fullScale: 1);
            var ditherRad = Math.Tau * (dither?.Turns[port] ?? 0);
            _amplitudes[port] = Complex.FromPolarCoordinates(drive * model.ErrorAmplitude(port, blend), ditherRad);
        }
    }

    /// <summary>Moves some of the ports' wanted phases, so that their nearest states keep the signal's phase.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<ushort> bins)
    {
        var field = Complex.Zero;
        for (var port = 0; port < bins.Length; port++)
            field += _amplitudes[port] * _responseOfBin[bins[port]] * PathOfBin[bins[port]];
        if (SignalPhase.IsHeld(field))
            return;

        bins.CopyTo(_wantedBins);
        for (var reach = _firstReachBins; reach <= FurthestReachBins; reach += (reach + 1) / 2)
        {
            foreach (var port in _scatteredPorts)
            {
                var wanted = _wantedBins[port];
                var moved = (wanted + (field.Imaginary > 0 ? -reach : reach)) & BinTable.BinMask;
                var change =
                    _amplitudes[port] * (_responseOfBin[moved] - _responseOfBin[bins[port]]) * PathOfBin[wanted];
                var helps = Math.Abs(field.Imaginary + change.Imaginary) < Math.Abs(field.Imaginary);
                if (!helps)
                    continue;

                bins[port] = (ushort)moved;
                field += change;
                if (SignalPhase.IsHeld(field))
                    return;
            }
        }
    }
}
