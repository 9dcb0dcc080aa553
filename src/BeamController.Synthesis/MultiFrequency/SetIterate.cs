using System.Numerics;
using System.Runtime.CompilerServices;
using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Holds and advances one set's weights in the accelerated iteration.</summary>
internal sealed class SetIterate(SampledSet set, int ports, double headroomDb)
{
    private const double Momentum = 0.9;
    private const double TighteningDb = 0.15;

    // A bound that stays broken is pushed further in, by a share of itself. This draws effort to deep troughs, which
    // count for little in plain distance.
    private const double PushRate = 0.1;
    private const double MostPush = 0.7;

    // This keeps a null in the field from dividing by zero.
    private const double LeastMagnitude = 1e-100;

    // These are the free weights of the last step, before momentum was added.
    private readonly SplitVector _previous = new(ports);
    private readonly SplitVector _correction = new(ports);
    private Target[] _targets = [];

    // This holds a number for each sample: its field, or the pull on it.
    private Complex[] _atSamples = [];

    /// <summary>Gets the weights with this set's own amplitudes.</summary>
    public SplitVector Free { get; } = new(ports);

    /// <summary>Gets the weights with the same phases, and with the amplitudes that all sets share.</summary>
    public SplitVector Shared { get; } = new(ports);

    /// <summary>
    /// Gets the worst excess of <see cref="Free"/> over the mask with its headroom, as of the last step.
    /// </summary>
    public double FreeExcessDb { get; private set; }

    /// <summary>
    /// Starts from the weights that match the lower bound, with a flat phase front about the array's centre.
    /// </summary>
    /// <param name="phaseOffsets">
    /// Gives a phase in radians to add at each port, which breaks the symmetry in which a first attempt came to rest.
    /// </param>
    public void Start(Func<int, double> phaseOffsets, Vector3D centreWavelengths)
    {
        var free = Free;
        Array.Clear(free.Parts);
        _targets = [];
        TargetNewSamples();
        foreach (var (index, sample) in set.Samples.Index())
        {
            var phase = Math.Tau * centreWavelengths.Dot(sample.Point.Direction.Unit);
            _atSamples[index] = Complex.FromPolarCoordinates(sample.Lower, phase);
        }

        set.Map.AddAdjoint(_atSamples, free);
        for (var n = 0; n < free.Count; n++)
            free[n] *= Complex.FromPolarCoordinates(1, phaseOffsets(n));

        // The weights are scaled so that the beam's peak reaches the highest lower bound.
        set.Map.Apply(free, _atSamples);
        var wantedPeak = set.Samples.Max(sample => sample.Lower);
        var peak = _atSamples.Where((_, index) => set.Samples[index].Lower > 0).Max(FastMagnitude.Of);
        var scale = wantedPeak / Math.Max(LeastMagnitude, peak);
        for (var i = 0; i < free.Parts.Length; i++)
            free.Parts[i] *= scale;

        free.Parts.CopyTo(_previous.Parts, 0);
    }

    /// <summary>
    /// Projects onto what the array can radiate. The projection is written as a correction to the free weights, so that
    /// only the samples that break their bounds add to it.
    /// </summary>
    /// <param name="slackDb">How far to widen every bound.</param>
    /// <param name="pushes">Whether to push further in the bounds that stay broken.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(double slackDb, bool pushes)
    {
        TargetNewSamples();

        // 1. The shared amplitudes pull on the weights.
        for (var i = 0; i < _correction.Parts.Length; i++)
            _correction.Parts[i] = Shared.Parts[i] - Free.Parts[i];

        // 2. So does each sample whose field lies outside its bounds.
        var slack = Units.DbToAmplitude(slackDb);
        var pushRate = pushes ? PushRate : 0;
        var worstExcess = 0.0;
        set.Map.Apply(Free, _atSamples);
        for (var sample = 0; sample < _targets.Length; sample++)
        {
            ref var target = ref _targets[sample];
            var field = _atSamples[sample];
            var magnitude = FastMagnitude.Of(field) + LeastMagnitude;
            worstExcess = Math.Max(worstExcess, target.Excess(magnitude));

            var upper = target.Upper * slack / target.Tightening;
            var lower = target.Lower * target.Tightening / slack;
            target.UpperPush = NextPush(target.UpperPush, pushRate, magnitude / upper);
            target.LowerPush = NextPush(target.LowerPush, pushRate, lower / magnitude);

            var downward = Math.Min(0, upper * (1 - target.UpperPush) - magnitude);
            var upward = Math.Max(0, lower * (1 + target.LowerPush) - magnitude);
            var change = downward + upward;
            _atSamples[sample] = change == 0 ? Complex.Zero : field * (target.Weight * change / magnitude);
        }

        set.Map.AddAdjoint(_atSamples, _correction);
        FreeExcessDb = Units.AmplitudeToDb(worstExcess);

        // 3. The grid's system turns the pulls into the correction, which is applied with momentum.
        set.Map.Solve(_correction);
        for (var i = 0; i < _correction.Parts.Length; i++)
        {
            var projected = Free.Parts[i] + _correction.Parts[i];
            Free.Parts[i] = projected + Momentum * (projected - _previous.Parts[i]);
            _previous.Parts[i] = projected;
        }
    }

    /// <summary>
    /// Returns the worst excess of <see cref="Shared"/> over the mask with its headroom, on the samples.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SharedExcessDb()
    {
        TargetNewSamples();
        var worstExcess = 0.0;
        set.Map.Apply(Shared, _atSamples);
        for (var sample = 0; sample < _targets.Length; sample++)
        {
            var magnitude = FastMagnitude.Of(_atSamples[sample]) + LeastMagnitude;
            worstExcess = Math.Max(worstExcess, _targets[sample].Excess(magnitude));
        }

        return Units.AmplitudeToDb(worstExcess);
    }

    /// <summary>Returns a push that has grown if its bound is broken, at an excess over 1, or else shrunk.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double NextPush(double push, double rate, double excess) =>
        Math.Clamp(push + rate * Math.Min(1, excess - 1), 0, MostPush);

    private void TargetNewSamples()
    {
        if (_targets.Length == set.Samples.Count)
            return;

        _targets = [.. _targets, .. set.Samples.Skip(_targets.Length).Select(TargetFor)];
        _atSamples = new Complex[_targets.Length];
    }

    private Target TargetFor(FieldSample sample)
    {
        // An upper bound under this magnitude is taken for a side lobe's. Elsewhere a lower bound has a ceiling near
        // it, if not at the same point, so only a small part of the headroom is asked for.
        const double SideLobeCeiling = 0.5;
        const double BeamHeadroomDivisor = 10;
        var wantedHeadroomDb = sample.Upper < SideLobeCeiling ? headroomDb : headroomDb / BeamHeadroomDivisor;

        // Between two close bounds there is little room to give away.
        const double MostHeadroomShareOfGap = 0.125;
        const double MostTighteningShareOfGap = 0.25;
        var gapDb = sample.Point.UpperDb - sample.Point.LowerDb;
        var headroom = Units.DbToAmplitude(Math.Min(wantedHeadroomDb, MostHeadroomShareOfGap * gapDb));
        var tightening = Units.DbToAmplitude(Math.Min(TighteningDb, MostTighteningShareOfGap * gapDb));
        return new Target(sample.Weight, sample.Lower * headroom, sample.Upper / headroom, tightening);
    }

    /// <summary>Holds what the iteration aims for at one sample.</summary>
    /// <param name="Lower">The least magnitude, with the headroom.</param>
    /// <param name="Upper">The greatest magnitude, with the headroom.</param>
    /// <param name="Tightening">The factor by which the iteration aims inside both bounds.</param>
    private record struct Target(double Weight, double Lower, double Upper, double Tightening)
    {
        public double LowerPush { get; set; }

        public double UpperPush { get; set; }

        /// <summary>Returns the factor by which a magnitude breaks a bound. It is under 1 between the bounds.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Excess(double magnitude) => Math.Max(magnitude / Upper, Lower / magnitude);
    }
}
