using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Holds one mask as the solver sees it, which is as bounds on the field at a list of samples.</summary>
internal sealed class SampledSet
{
    private const int UsualFineness = 1;

    // The plain iteration never looks between its samples, so it needs more of them.
    private const int ExactFineness = 2;

    // A sample that is added at a near miss weighs this share of the heaviest one that the mask began with.
    private const double WatchedWeightShare = 0.5;

    private const double BytesPerComplex = 16;
    private const double BytesPerGigabyte = 1e9;
    private const double MostBytes = 6 * BytesPerGigabyte;
    private const double BytesWorthAllCores = 2e6;

    // Above this, a set's rows and their factor take longer than a transform does.
    private const double BytesWorthATransform = 2e7;

    private readonly AntennaArray _array;
    private readonly double _cellWeight;

    private SampledSet(AntennaArray array, MaskedSet set, IReadOnlyList<MaskSheet> sheets, ISampleMap map)
    {
        _array = array;
        Set = set;
        Map = map;
        foreach (var (point, weight) in sheets.SelectMany(sheet => sheet.Samples))
            Add(point, weight);

        _cellWeight = Samples.Max(sample => sample.Weight);
    }

    public MaskedSet Set { get; }

    /// <summary>Gets the samples, to which <see cref="Watch"/> may add.</summary>
    public List<FieldSample> Samples { get; } = [];

    /// <summary>
    /// Gets the way from weights to the samples. Only that of a set from <see cref="AllOf"/> can solve.
    /// </summary>
    public ISampleMap Map { get; }

    /// <summary>
    /// Gets the ports' fields toward each sample, which the exact sets and those from <see cref="Of"/> keep.
    /// </summary>
    public IReadOnlyList<SplitVector> Rows => ((DenseSampleMap)Map).Rows;

    /// <summary>Samples one mask without a factorisation, for searches that only need the rows.</summary>
    public static SampledSet Of(AntennaArray array, MaskedSet set)
    {
        var map = new DenseSampleMap(new PortFields(array, set.FrequencyHz), grid: null);
        return new SampledSet(array, set, SheetsOf(array, set, UsualFineness), map);
    }

    /// <summary>Estimates how many numbers the rows of <see cref="Of"/> hold.</summary>
    public static double CountTerms(AntennaArray array, MaskedSet set) =>
        array.PortCount * SheetsOf(array, set, UsualFineness).Sum(sheet => (double)sheet.A.Count * sheet.B.Count);

    /// <summary>
    /// Samples all of a problem's masks, and factors each distinct grid once. A large one takes a transform instead, if
    /// it has one.
    /// </summary>
    /// <param name="isExact">
    /// Whether the factor takes in the samples on a mask's edges too, as a true projection needs. Then no two sets
    /// share one.
    /// </param>
    public static SampledSet[] AllOf(MultiFrequencyProblem problem, bool isExact, SynthesisControl control)
    {
        var array = problem.Array;
        var fineness = isExact ? ExactFineness : UsualFineness;
        object GridKey(MaskedSet set) => isExact ? set : (set.FrequencyHz, set.Mask.Domain);
        var groups = problem.Sets.Index().GroupBy(entry => GridKey(entry.Item)).ToArray();

        var denseBytes = Array.ConvertAll(groups, group => GridBytes(array, group.First().Item, fineness));
        Func<IFieldGrid>? TransformFor(int index) =>
            isExact || denseBytes[index] < BytesWorthATransform
                ? null
                : GridSampleMap.GridFor(array, groups[index].First().Item);

        Func<IFieldGrid>?[] transforms = [.. Enumerable.Range(0, groups.Length).Select(TransformFor)];
        CheckMemory(denseBytes.Where((_, index) => transforms[index] is null).Sum(), isExact);

        var sampled = new SampledSet[problem.Sets.Count];
        Work.ForEach(groups.Length, isLarge: denseBytes.Sum() > BytesWorthAllCores, index =>
        {
            var group = groups[index];
            control.Progress?.Invoke(() => $"preparing {Units.FormatFrequency(group.First().Item.FrequencyHz)}");
            SampledGrid? grid = null;
            foreach (var (place, set) in group)
            {
                var sheets = SheetsOf(array, set, fineness);
                if (transforms[index] is { } createGrid)
                {
                    sampled[place] = new SampledSet(
                        array,
                        set,
                        sheets,
                        new GridSampleMap(createGrid(), array, set.FrequencyHz, sheets[0])
                    );
                    continue;
                }

                var fields = new PortFields(array, set.FrequencyHz);
                grid ??= new SampledGrid(fields, isExact ? sheets : sheets.Take(1), control.Cancellation);
                sampled[place] = new SampledSet(array, set, sheets, new DenseSampleMap(fields, grid));
            }
        });

        return sampled;
    }

    /// <summary>Judges weights against the whole mask, between the samples too.</summary>
    public MaskVerdict Judge(IReadOnlyList<Complex> weights) =>
        MaskVerdict.Of(new FarField(_array, weights, Set.FrequencyHz), Set.Mask);

    /// <summary>Adds samples at the points where a verdict found less than this margin.</summary>
    public void Watch(MaskVerdict verdict, double marginDb)
    {
        var weight = WatchedWeightShare * _cellWeight;
        foreach (var miss in verdict.NearMisses.Where(miss => miss.ExcessDb > -marginDb))
            Add(miss.Point, weight);
    }

    private static IReadOnlyList<MaskSheet> SheetsOf(AntennaArray array, MaskedSet set, int fineness)
    {
        var extentWavelengths = 1 / Units.WavelengthM(set.FrequencyHz) * array.Layout.ExtentM;
        return set.Mask.Sheets(extentWavelengths, fineness);
    }

    /// <summary>Estimates the memory that a grid's rows and its factor take.</summary>
    private static double GridBytes(AntennaArray array, MaskedSet set, int fineness)
    {
        var wholeDomain = SheetsOf(array, set, fineness)[0];
        var samples = (double)wholeDomain.A.Count * wholeDomain.B.Count;
        return BytesPerComplex * array.PortCount * (samples + array.PortCount);
    }

    private static void CheckMemory(double bytes, bool isExact)
    {
        if (bytes > MostBytes)
        {
            throw new InputException(
                Invariant($"This synthesis would need about {bytes / BytesPerGigabyte:0} GB, ")
                    + Invariant($"past the limit of {MostBytes / BytesPerGigabyte} GB. ")
                    + (isExact ? "Use the accelerated algorithm, " : "Use ")
                    + "masks along a cut, fewer frequencies or a smaller array."
            );
        }
    }

    private void Add(MaskPoint point, double weight)
    {
        Samples.Add(new FieldSample(point, weight));
        Map.Add(point.Direction);
    }
}
