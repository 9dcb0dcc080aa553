using BeamController.Arrays;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace BeamController.Analysis;

/// <summary>
/// Tells which port is on which channel. A channel's own error drops out of the ratio of its results from two sources,
/// and what is left is the phase of its element's place. With lead and lag swapped, that phase has the opposite sign.
/// </summary>
/// <remarks>
/// A mark is the list of such phases, one for each source after the first. The measured marks are known only up to an
/// offset for each source. Offsets are tried, and the matching that explains most with the fewest changes is taken.
/// </remarks>
internal sealed class WiringCheck
{
    // No channel's mark is trusted further than this, since coupling and reflections differ between the sources.
    private const double LeastScatterRad = 0.02;
    private const double MostMisfitRad = 0.2;

    // A change of the profile must take away this many squared scatters of misfit. So must a rival place be worse.
    private const double PriceOfChange = 9;

    // A misplaced source tilts the marks by less than this share of their spread. One that was not moved takes all of
    // it.
    private const double MostTiltShare = 0.35;

    private const int SampledChannels = 16;
    private const int MostDistances = 100_000_000;
    private const int OffsetsTriedInFull = 3;
    private const int Rematches = 3;

    private readonly IReadOnlyList<Vector3D> _positions;
    private readonly int[] _channels;
    private readonly double[][] _measured;
    private readonly double[][] _expected;
    private readonly double[] _scatters;

    private WiringCheck(ProbeBoard board, StageFit[] fits)
    {
        var first = fits[0];
        var others = fits[1..];
        double ErrorOf(int port) =>
            others.Max(fit => double.Hypot(fit.Ports[port].PhaseErrorRad, first.Ports[port].PhaseErrorRad));

        var ports = Enumerable.Range(0, board.Ports).ToArray();
        _positions = board.Array.PortPositions;
        _measured = Array.ConvertAll(ports, port =>
            Array.ConvertAll(others, fit => fit.Ports[port].Value.Phase - first.Ports[port].Value.Phase)
        );
        _expected = ExpectedMarks(board, Array.ConvertAll(fits, fit => fit.Source), first.FrequencyHz);
        _scatters = Array.ConvertAll(ports, port => Math.Max(LeastScatterRad, ErrorOf(port)));
        _channels =
        [
            .. board
                .ProbedPorts.Where(port => _scatters[port] < Measured.MostUsefulErrorRad)
                .OrderBy(port => _scatters[port]),
        ];
    }

    private int Ports => _expected.Length;

    /// <param name="fits">One fit for each source, at one frequency.</param>
    public static WiringFinding Run(ProbeBoard board, StageFit[] fits)
    {
        var check = new WiringCheck(board, fits);
        if (check._channels.Length < 2)
            return WiringFinding.AsStated(board.Ports);

        int[] signs = [1, -1];
        var matchings = signs.SelectMany(sign => check.LikelyOffsets(sign).Select(offset => check.Match(sign, offset)));
        return check.Judge(matchings.MinBy(matching => matching.Cost)!);
    }

    /// <summary>
    /// Refuses further sources that give every element the same mark, as one to the side of a line does.
    /// </summary>
    public static void RequireTelling(ProbeBoard board, AirPlan plan)
    {
        const double LeastSpreadRad = 4 * LeastScatterRad;

        if (SpreadRad(ExpectedMarks(board, plan.Sources, plan.FrequenciesHz[0])) < LeastSpreadRad)
        {
            throw new InputException(
                "These sources give all elements nearly the same phases, so they cannot tell the wiring "
                    + "or the sense. Move the second one further, and along the array."
            );
        }
    }

    private static double[][] ExpectedMarks(ProbeBoard board, AirSource[] sources, double frequencyHz)
    {
        double PhaseOf(AirSource source, int port) => source.PathTo(board.Array, port, frequencyHz).Phase;
        return
        [
            .. Enumerable
                .Range(0, board.Ports)
                .Select(port =>
                    Array.ConvertAll(sources[1..], source => PhaseOf(source, port) - PhaseOf(sources[0], port))
                ),
        ];
    }

    /// <summary>Returns the rms distance of marks from the one in their middle.</summary>
    private static double SpreadRad(double[][] marks)
    {
        double MeanOf(int source) =>
            Math.Atan2(marks.Sum(mark => Math.Sin(mark[source])), marks.Sum(mark => Math.Cos(mark[source])));
        double[] middle = [.. Enumerable.Range(0, marks[0].Length).Select(MeanOf)];
        return Math.Sqrt(marks.Average(mark => SquaredDistance(mark, middle)));
    }

    private static double Wrapped(double radians) => radians - Math.Tau * Math.Round(radians / Math.Tau);

    private static double SquaredDistance(double[] mark, double[] other)
    {
        var sum = 0.0;
        for (var source = 0; source < mark.Length; source++)
            sum += Math.Pow(Wrapped(mark[source] - other[source]), 2);
        return sum;
    }

    private double[] MarkOf(int channel, int sign, double[] offset) =>
        [.. _measured[channel].Zip(offset, (phase, by) => sign * phase - by)];

    /// <summary>
    /// Returns the offsets to try: that on which most channels are as stated, and those that suit any order.
    /// </summary>
    private IEnumerable<double[]> LikelyOffsets(int sign)
    {
        // On a lattice, an offset that is a column out suits all but the edge, so as many channels count as there is
        // time for.
        int[] sampled = [.. _channels.Take(Math.Max(SampledChannels, MostDistances / (Ports * Ports)))];
        double[] Putting(int channel, int port) => MarkOf(channel, sign, _expected[port]);
        double AsStated(double[] offset) =>
            _channels.Select(channel => SquaredDistance(MarkOf(channel, sign, offset), _expected[channel])).Median();
        double InAnyOrder(double[] offset) =>
            sampled
                .Select(channel => MarkOf(channel, sign, offset))
                .Sum(mark => _expected.Min(expected => SquaredDistance(mark, expected)));

        var anyOrder = Enumerable.Range(0, Ports).Select(port => Putting(_channels[0], port)).ToArray();
        return anyOrder
            .OrderBy(InAnyOrder)
            .Take(OffsetsTriedInFull)
            .Prepend(sampled.Select(channel => Putting(channel, channel)).MinBy(AsStated)!);
    }

    /// <summary>
    /// Matches channels to ports, takes out the tilt that a misplaced source leaves, and matches again.
    /// </summary>
    private Matching Match(int sign, double[] offset)
    {
        var marks = Array.ConvertAll(_channels, channel => MarkOf(channel, sign, offset));
        var expected = _expected;
        int[] ports = [];
        for (var round = 0; round < Rematches; round++)
        {
            ports = Assign(marks, expected);
            expected = Tilted(marks, ports, expected);
        }

        var cost = _channels.Select((channel, i) => CostOf(channel, marks[i], ports[i], expected)).Sum();
        return new Matching(sign, marks, expected, ports, cost + (sign < 0 ? PriceOfChange : 0));
    }

    private double CostOf(int channel, double[] mark, int port, double[][] expected) =>
        SquaredDistance(mark, expected[port]) / Math.Pow(_scatters[channel], 2) + (port == channel ? 0 : PriceOfChange);

    /// <summary>Gives each channel a port of its own, with the best fitting pairs first.</summary>
    private int[] Assign(double[][] marks, double[][] expected)
    {
        var costs = new double[marks.Length * Ports];
        int[] pairs = [.. Enumerable.Range(0, costs.Length)];
        foreach (var pair in pairs)
            costs[pair] = CostOf(_channels[pair / Ports], marks[pair / Ports], pair % Ports, expected);
        Array.Sort(costs, pairs);

        int[] ports = [.. marks.Select(_ => -1)];
        var isTaken = new bool[Ports];
        foreach (var (index, port) in pairs.Select(pair => Math.DivRem(pair, Ports)))
        {
            if (ports[index] < 0 && !isTaken[port])
            {
                ports[index] = port;
                isTaken[port] = true;
            }
        }

        return ports;
    }

    /// <summary>Returns the expected marks plus the plane that best fits what is left, for each source.</summary>
    private double[][] Tilted(double[][] marks, int[] ports, double[][] expected)
    {
        // With fewer channels than this for each term, a tilt would explain anything, so only the offset is fitted.
        const int ChannelsPerTerm = 2;

        var size = _positions.Max(position => (position - _positions[0]).Length);
        double[] TermsOf(int port)
        {
            var place = 1 / size * (_positions[port] - _positions[0]);
            return ports.Length < 3 * ChannelsPerTerm ? [1] : [1, place.X, place.Y];
        }

        var terms = Matrix<double>.Build.DenseOfRowArrays(ports.Select(TermsOf));
        var left = Matrix<double>.Build.Dense(ports.Length, marks[0].Length, (i, source) =>
            Wrapped(marks[i][source] - expected[ports[i]][source])
        );
        var planes = terms.TransposeThisAndMultiply(terms).PseudoInverse() * terms.TransposeThisAndMultiply(left);
        var all = Matrix<double>.Build.DenseOfRowArrays(Enumerable.Range(0, Ports).Select(TermsOf));
        return (Matrix<double>.Build.DenseOfRowArrays(expected) + all * planes).ToRowArrays();
    }

    private WiringFinding Judge(Matching matching)
    {
        double[] squares =
        [
            .. matching.Marks.Zip(matching.Ports, (mark, port) => SquaredDistance(mark, matching.Expected[port])),
        ];
        var misfitRad = Math.Sqrt(squares.Average() / matching.Marks[0].Length);
        bool IsUnsure(int i)
        {
            var margin = PriceOfChange * Math.Pow(Math.Max(misfitRad, _scatters[_channels[i]]), 2);
            var rivals = Enumerable.Range(0, Ports).Where(port => port != matching.Ports[i]);
            return rivals.Any(port =>
                SquaredDistance(matching.Marks[i], matching.Expected[port]) < squares[i] + margin
            );
        }

        int[] unsure = [.. Enumerable.Range(0, _channels.Length).Where(IsUnsure)];
        var movesUnsurePort = unsure.Any(i => matching.Ports[i] != _channels[i]);
        double[][] tilts =
        [
            .. matching.Expected.Zip(_expected, (tilted, stated) =>
                tilted.Zip(stated, (with, without) => with - without).ToArray()
            ),
        ];
        var areSourcesAsStated = SpreadRad(tilts) <= MostTiltShare * SpreadRad(_expected);
        var isConclusive = misfitRad <= MostMisfitRad && !movesUnsurePort && areSourcesAsStated;
        var finding = isConclusive
            ? new WiringFinding(AllPorts(matching.Ports), matching.Sign < 0)
            : WiringFinding.AsStated(Ports);
        return finding with
        {
            IsConclusive = isConclusive,
            MisfitDeg = double.RadiansToDegrees(misfitRad),
            UnsurePorts = unsure.Length,
            IsSourceMisplaced = !areSourcesAsStated,
        };
    }

    /// <summary>
    /// Adds the channels that gave no mark. Each keeps its port if that is free, or else takes one that is left.
    /// </summary>
    private int[] AllPorts(int[] matched)
    {
        var byChannel = _channels.Zip(matched).ToDictionary();
        foreach (var channel in Enumerable.Range(0, Ports).Except(_channels).Except(matched))
            byChannel[channel] = channel;

        var free = new Queue<int>(Enumerable.Range(0, Ports).Except(byChannel.Values));
        return
        [
            .. Enumerable
                .Range(0, Ports)
                .Select(channel => byChannel.TryGetValue(channel, out var port) ? port : free.Dequeue()),
        ];
    }

    /// <param name="Ports">The port of each channel that has a mark.</param>
    private sealed record Matching(int Sign, double[][] Marks, double[][] Expected, int[] Ports, double Cost);
}
