using System.Collections.Immutable;
using System.Numerics;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Control;
using BeamController.Hardware;

namespace BeamController.Cli;

/// <summary>
/// Forms the beams of an <see cref="OfflineCommand"/> as the controller would, once with the hardware and once with
/// hardware whose steps are too fine to matter. The array lies level, with x east and y north.
/// </summary>
internal sealed class OfflineBeams : IBeamSource
{
    private const int FineBits = 14;
    private const double FineStepDb = 0.006;
    private const int MostQuietDirections = 2000;

    private static readonly Situation Level = new Platform(new PlatformOptions()).At(default);

    private readonly ArrayDesign _design;
    private readonly Aim _aim;
    private readonly BeamPlanner? _real;
    private readonly BeamPlanner _fine;

    /// <param name="tables">The hardware, or null for ideal weights alone.</param>
    /// <exception cref="InputException">
    /// The design or the hardware cannot take the command in any direction.
    /// </exception>
    public OfflineBeams(OfflineCommand command, ArrayDesign design, SteeringTables? tables, Action<string> warn)
    {
        _design = design;
        _aim = command.Aim;
        _real = tables is null ? null : new BeamPlanner(tables, new SteeringLimits());
        if (_aim.Given is { IsWords: true } && tables is null)
            throw new InputException("phaseWords mean nothing without the hardware. Give --profile.");
        if (_aim.Given is null && design.DirectionToleranceDeg is not null)
        {
            throw new InputException(
                "This design answers a direction with a stored set, so here it takes only weights or phaseWords."
            );
        }

        if (_aim.DependsOnPose)
            warn("Directions in the world are taken for an array that lies level, with x east and y north.");

        // Without a profile, a taper is taken to be built into the feed network, and nulls are made by phases alone.
        var taper = RequireTaper(Taper.AllOf(design, hasGain: tables is not { Profile.Gain: null }));
        var fine = new HardwareProfile("ideal", new BinaryPhaseShifter(FineBits, PhaseSense.Lead))
        {
            Gain = tables?.Profile.Gain is null ? null : new StepAttenuator(FineBits, FineStepDb),
        };
        var tapered = new ArrayDesign(design.FrequencyHz, design.Array, taper?.Amplitudes ?? design.Amplitudes);
        _fine = new BeamPlanner(new SteeringTables(tapered, fine), new SteeringLimits());
        if (_aim.Given is not null && _real is not null)
        {
            var code = BeamWarnings.Of(
                Plan(_real, _aim with { FrequencyHz = _real.Band.MinHz }),
                report: default,
                _real.Tables
            );
            if (code is not null)
                warn(ResultWarnings.ExplainOfBeam(code));
        }
    }

    /// <summary>
    /// Returns where the command itself points. Weights that do not say are taken to aim at their peak.
    /// </summary>
    public Direction OwnAim(double frequencyHz)
    {
        if (_aim.Given is not null && _aim.Vector == default)
        {
            var field = _design.FieldOf(FormGiven(frequencyHz).Ideal, frequencyHz);
            return PatternMetrics.TryFindPeak(field) ?? Direction.Boresight;
        }

        if (Level.Locate(_aim.Kind, _aim.Vector, out var direction) is { } lost)
            throw new InputException(lost.Message);
        return direction;
    }

    public FormedBeam Form(Direction aim, double frequencyHz)
    {
        if (_aim.Given is not null)
            return FormGiven(frequencyHz);

        var wanted = Aim.Toward(aim) with { FrequencyHz = frequencyHz, Shape = _aim.Shape };
        var tapered = _fine.Tables.Design;
        var ofWords = _real is null ? null : WeightsOf(_real, Plan(_real, wanted), tapered.Amplitudes);
        wanted.Shape.TaperName = default;
        var beam = Plan(_fine, wanted);
        var sides = beam.Shape.Difference is { } axis ? _fine.Tables.Shaper.ApertureOf(null).SidesAcross(axis) : null;
        var ideal = WeightsOf(_fine, beam, tapered.Amplitudes);
        return new FormedBeam(tapered.SteeredWeights(aim, frequencyHz), ideal, ofWords, tapered.Amplitudes)
        {
            Quiet = QuietDirections(beam),
            Sides = sides,
        };
    }

    private static Beam Plan(BeamPlanner planner, in Aim aim) =>
        planner.Plan(aim, Level, out var beam) is { } error ? throw new InputException(error.Message) : beam;

    private static Complex[] WeightsOf(BeamPlanner planner, in Beam beam, ImmutableArray<double> amplitudes)
    {
        var words = planner.Tables.CreateWords();
        if (ShapeErrors.OfSearch(beam.WriteWords(planner.Tables, words)) is { } error)
            throw new InputException(error.Message);
        return planner.Tables.Model.Weights(words, amplitudes.AsSpan(), beam.FrequencyHz);
    }

    private Taper? RequireTaper(Taper[] tapers)
    {
        if (_aim.Shape.TaperName.IsEmpty)
            return null;

        var name = _aim.Shape.TaperName.ToString();
        var taper = Array.Find(tapers, known => known.Name == name);
        if (taper is null)
            throw new InputException(ShapeErrors.UnknownTaper(name, tapers).Message);
        return taper.CanBeSet ? taper : throw new InputException(ShapeErrors.OfUnsetTaper(_real?.Tables).Message);
    }

    private FormedBeam FormGiven(double frequencyHz)
    {
        var given = _aim.Given!;
        var planner = _real ?? _fine;
        var beam = Plan(planner, _aim with { FrequencyHz = frequencyHz });
        ImmutableArray<double> amplitudes = [.. given.AmplitudesOr(_design)];
        var made = planner.Tables.Profile.Gain is null ? _design.Amplitudes : amplitudes;
        var ofWords = _real is null ? null : WeightsOf(_real, beam, made);

        Complex AsGiven(double phaseDeg, int port) =>
            Complex.FromPolarCoordinates(
                _design.Array.IsOff(port) ? 0 : amplitudes[port],
                double.DegreesToRadians(phaseDeg)
            );
        var ideal = given.IsWords ? ofWords! : [.. given.PhasesDeg.Select(AsGiven)];
        if (Array.TrueForAll(ideal, weight => weight == 0))
            throw new InputException("These words switch every channel off, so there is no pattern.");
        return new FormedBeam(ideal, ideal, ofWords, made);
    }

    private List<Direction> QuietDirections(in Beam beam)
    {
        List<Direction> quiet = beam.Shape.Difference is null ? [] : [beam.Direction!.Value];
        var sampler = new NullSampler(_design.Layout);
        var room = new Direction[MostQuietDirections];
        var nulls = beam.Shape.Nulls;
        foreach (ref readonly var spot in nulls.Items)
            quiet.AddRange(room.Take(sampler.Fill(spot, beam.FrequencyHz, NullSampler.MeasuredGap, room)));
        return quiet;
    }
}
