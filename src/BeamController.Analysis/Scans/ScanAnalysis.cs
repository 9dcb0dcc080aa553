using System.Numerics;
using BeamController.Arrays;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>Measures each beam with ideal weights, with the hardware's words, and under random errors.</summary>
/// <param name="tables">The hardware, or null for ideal weights alone.</param>
/// <param name="failedElements">The elements that radiate nothing. The others' weights do not make up for them.</param>
/// <param name="errors">The random errors, or null for no trials.</param>
internal sealed class ScanAnalysis(
    ArrayDesign design,
    SteeringTables? tables,
    IReadOnlySet<int> failedElements,
    ChannelErrors? errors
)
{
    // A squint of more than this share of the half-power width is warned of.
    private const double NotableSquintShare = 0.1;

    private readonly ScanWarnings _warnings = new(design);

    /// <summary>Gets what forms the beams, where they are not plain pencils or stored sets.</summary>
    public IBeamSource? Source { get; init; }

    /// <summary>Gets what the beams measured so far call for a warning of.</summary>
    public IEnumerable<string> Warnings => _warnings.Summarise();

    private int PortsPerElement => design.Array.Element.PortsPerElement;

    /// <summary>Returns each point's rows: ideal weights, then words, then the statistics of the trials.</summary>
    public List<AnalysisRow> Run(ScanPoint[] points, SynthesisControl control)
    {
        ScanLimits.RequireFeasible(design, tables, points, errors?.Trials ?? 0);
        var rows = new List<AnalysisRow>();
        foreach (var (index, point) in points.Index())
        {
            string DescribeProgress() => Invariant($"beam {index + 1} of {points.Length}");
            rows.AddRange(RowsOf(point, () => control.Progress?.Invoke(DescribeProgress)));
        }

        return rows;
    }

    private List<AnalysisRow> RowsOf(ScanPoint point, Action reportProgress)
    {
        reportProgress();
        FormedBeam? formed;
        try
        {
            formed = Source?.Form(point.Aim, point.FrequencyHz);
        }
        catch (InputException rejected)
        {
            _warnings.AddRejection(point, rejected.Message);
            return
            [
                new AnalysisRow(
                    point,
                    WeightSource.Ideal,
                    Statistic: null,
                    Figures: null,
                    GratingLobe: null,
                    SquintDeg: null
                ),
            ];
        }

        var beam = MeasureIdeal(point, formed);
        List<AnalysisRow> rows = [beam.Row];
        if (tables is not null)
        {
            beam = MeasureWords(beam, tables);
            rows.Add(beam.Row);
        }

        // The errors fall on the words where there is hardware, and else on the ideal weights.
        if (errors is not null)
            rows.AddRange(MeasureTrials(beam, errors, reportProgress));
        return rows;
    }

    private MeasuredBeam MeasureIdeal(ScanPoint point, FormedBeam? formed)
    {
        var intact = formed is null ? IntactField(point) : design.FieldOf(formed.Reference, point.FrequencyHz);
        var idealGainDbi = intact.GainDbi(point.Aim);
        var weights = WithoutFailed(formed?.Ideal ?? intact.Weights);
        var (figures, gratingLobe) = Work.Both(
            () => Measure(weights, point, idealGainDbi, formed),
            () => ScanHazards.FindGratingLobe(intact, point)
        );
        _warnings.CheckGain(point, figures);
        if (gratingLobe is { } lobe)
            _warnings.AddGratingLobe(point, lobe);
        var squintDeg = CheckSquint(point, figures.HalfPowerWidthDeg);
        var row = new AnalysisRow(point, WeightSource.Ideal, Statistic: null, figures, gratingLobe, squintDeg);
        return new MeasuredBeam(row, weights, idealGainDbi, formed);
    }

    /// <summary>Measures the hardware's words for the same beam, or warns that it is out of reach.</summary>
    private MeasuredBeam MeasureWords(MeasuredBeam ideal, SteeringTables hardware)
    {
        var point = ideal.Row.Point;
        var row = ideal.Row with { Weights = WeightSource.Words, Figures = null };
        var fromWords = ideal.Formed?.OfWords ?? WeightsOfWords(hardware, point);
        if (fromWords is null)
        {
            _warnings.AddOutOfReach(point);
            return ideal with { Row = row, Weights = null };
        }

        var weights = WithoutFailed(fromWords);

        // Gains are at unit power, which hides what levelling to a weak channel costs, so that is added to the loss.
        var amplitudes = point.SetIndex is { } index ? design.Beams[index].Amplitudes : design.Amplitudes;
        var levellingDb = Levelling
            .Of(hardware.Model, ideal.Formed?.Amplitudes ?? amplitudes, point.FrequencyHz)
            ?.LossDb
            ?? 0;
        var referenceDbi = ideal.IdealGainDbi + levellingDb;
        row = row with { Figures = Measure(weights, point, referenceDbi, ideal.Formed) };
        return new MeasuredBeam(row, weights, referenceDbi, ideal.Formed);
    }

    /// <summary>Returns a row for each statistic of the trials, or none for a beam that is out of reach.</summary>
    private List<AnalysisRow> MeasureTrials(MeasuredBeam beam, ChannelErrors randomErrors, Action reportProgress)
    {
        if (beam.Weights is not { } weights)
            return [];

        var seeds = randomErrors.TrialSeeds();
        var trials = new BeamFigures[randomErrors.Trials];
        Work.ForEach(trials.Length, isLarge: true, trial =>
        {
            reportProgress();
            var disturbed = randomErrors.Disturb(weights, PortsPerElement, seeds[trial]);
            trials[trial] = Measure(disturbed, beam.Row.Point, beam.IdealGainDbi, beam.Formed);
        });

        var rows = new List<AnalysisRow>();
        foreach (var statistic in TrialStatistic.Reported)
        {
            var figures = BeamFigures.Quantile(trials, statistic.Share);
            rows.Add(beam.Row with { Statistic = statistic, Figures = figures });
        }

        return rows;
    }

    private BeamFigures Measure(Complex[] weights, ScanPoint point, double idealGainDbi, FormedBeam? formed)
    {
        var field = design.FieldOf(weights, point.FrequencyHz);
        var figures = BeamFigures.Measure(field, point.Aim, idealGainDbi);
        return formed?.Complete(figures, field, point.Aim) ?? figures;
    }

    /// <summary>Returns the field of the ideal weights before any element fails.</summary>
    private FarField IntactField(ScanPoint point)
    {
        if (point.SetIndex is not { } index)
            return design.SteeredField(point.Aim, point.FrequencyHz);

        var weights = WithoutPorts(design.Beams[index].Weights(), design.Array.IsOff);
        return design.FieldOf(weights, point.FrequencyHz);
    }

    /// <summary>Returns the weights that the hardware makes, or null where its delay lines do not reach.</summary>
    private static IReadOnlyList<Complex>? WeightsOfWords(SteeringTables tables, ScanPoint point)
    {
        if (point.SetIndex is { } index)
        {
            var set = tables.Sets[index];
            return tables.Model.Weights(set.Words, set.Beam.Amplitudes.AsSpan(), point.FrequencyHz);
        }

        var words = tables.CreateWords();
        var isInReach = tables.Steer(point.Aim, point.FrequencyHz, words);
        return isInReach ? tables.FieldOf(words, point.FrequencyHz).Weights : null;
    }

    private Complex[] WithoutFailed(IReadOnlyList<Complex> weights) =>
        WithoutPorts(weights, port => failedElements.Contains(port / PortsPerElement));

    private static Complex[] WithoutPorts(IReadOnlyList<Complex> weights, Func<int, bool> isDead)
    {
        Complex[] remaining = [.. weights.Select((weight, port) => isDead(port) ? 0 : weight)];
        if (remaining.All(weight => weight == 0))
            throw new InputException("No element is left that radiates. Name fewer in --failed.");
        return remaining;
    }

    /// <summary>Returns the squint of a steered beam off the design's frequency, and warns of a notable one.</summary>
    private double? CheckSquint(ScanPoint point, double? halfPowerWidthDeg)
    {
        var isSteeredOffFrequency = point.ScanDeg is not null && point.FrequencyHz != design.FrequencyHz;
        if (!isSteeredOffFrequency || !ScanHazards.CanPredictSquint(design))
            return null;

        // True time delay points the same way at every frequency.
        var squintDeg = tables?.Profile.Phase is DelayLines ? 0 : ScanHazards.SquintDeg(design, point);
        if (squintDeg is null || Math.Abs(squintDeg.Value) > NotableSquintShare * halfPowerWidthDeg)
            _warnings.AddSquint(point, squintDeg);
        return squintDeg;
    }

    /// <summary>Pairs a row with what the next row of the same beam is measured from.</summary>
    /// <param name="Weights">The weights that were measured, or null where the beam is out of reach.</param>
    /// <param name="IdealGainDbi">The gain of the ideal weights before any element fails.</param>
    private sealed record MeasuredBeam(AnalysisRow Row, Complex[]? Weights, double IdealGainDbi, FormedBeam? Formed);
}
