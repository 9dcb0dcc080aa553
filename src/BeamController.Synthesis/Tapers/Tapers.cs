using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Computes linear amplitudes for a layout, in its order and with the largest equal to 1.</summary>
/// <remarks>
/// A rectangular layout takes the product of a taper along its rows and one along its columns. Any other flat layout is
/// tapered by radius, from the mean of its positions.
/// </remarks>
public static class Tapers
{
    // An amplitude that is negative by less than this share of the largest is rounding, and becomes zero.
    private const double RoundingShare = 1e-9;

    // Elements count as evenly spaced while each is within this share of a gap from its place.
    private const double MostStrayInGaps = 0.1;

    // Elements form a ring if the least radius has this share of the greatest.
    private const double RingShare = 0.99;

    /// <summary>Returns an amplitude of 1 for every element of any layout.</summary>
    public static double[] Uniform(ArrayLayout layout) => [.. Enumerable.Repeat(1.0, layout.Count)];

    /// <summary>Returns the amplitudes that sample a Gaussian source. The gaps may be uneven.</summary>
    /// <param name="frequencyHz">The frequency at which the source's wavelengths are measured, in hertz.</param>
    /// <exception cref="InputException">The layout is neither a line nor flat.</exception>
    public static double[] Gaussian(ArrayLayout layout, GaussianSource source, double frequencyHz)
    {
        var wavelengthM = Units.WavelengthM(frequencyHz);
        if (IsTaperedByRadius(layout))
        {
            return Normalised([
                .. RadiiM(layout, "Gaussian")
                    .Select(radiusM => Math.Exp(-Math.Pow(source.Scale * radiusM / wavelengthM, 2))),
            ]);
        }

        double[] TaperOf(double[] positionsM) => source.Amplitudes([.. positionsM.Select(z => z / wavelengthM)]);

        return AlongAxes(layout, "Gaussian", TaperOf);
    }

    /// <summary>Returns the Dolph-Chebyshev taper, which puts every side lobe at one level.</summary>
    /// <param name="sideLobeLevelDb">The level in dB relative to the peak, which is negative.</param>
    /// <exception cref="InputException">
    /// The layout is not an evenly spaced line or rectangle, or the taper would need negative amplitudes.
    /// </exception>
    public static double[] Chebyshev(ArrayLayout layout, double sideLobeLevelDb)
    {
        var peakToSideLobe = Units.DbToAmplitude(-sideLobeLevelDb);
        return Periodic(layout, "Chebyshev", count => TaperWindows.Chebyshev(count, peakToSideLobe));
    }

    /// <summary>Returns Taylor's taper, with the nearest side lobes close to one level and the rest falling.</summary>
    /// <param name="sideLobeLevelDb">The level in dB relative to the peak, which is negative.</param>
    /// <param name="nbar">One more than the number of side lobes, on each side, that are close to the level.</param>
    /// <inheritdoc cref="Chebyshev" path="/exception"/>
    public static double[] Taylor(ArrayLayout layout, double sideLobeLevelDb, int nbar)
    {
        if (IsTaperedByRadius(layout))
            return CircularTaylor(layout, sideLobeLevelDb, nbar);

        var peakToSideLobe = Units.DbToAmplitude(-sideLobeLevelDb);
        return Periodic(layout, "Taylor", count => TaperWindows.Taylor(count, peakToSideLobe, nbar));
    }

    /// <summary>
    /// Returns Taylor's taper for a round aperture, by radius. It reaches its level on an evenly filled disc.
    /// </summary>
    /// <inheritdoc cref="Taylor" path="/param"/>
    /// <exception cref="InputException">
    /// The layout is not a flat panel, or the taper would need negative amplitudes.
    /// </exception>
    public static double[] CircularTaylor(ArrayLayout layout, double sideLobeLevelDb, int nbar)
    {
        var radiiM = RadiiM(layout, "circular Taylor");

        // The aperture is the disc that has the elements' moment of inertia, which reaches half a cell past the last
        // ones.
        var apertureRadiusM = Math.Max(radiiM.Max(), Math.Sqrt(2 * radiiM.Average(radiusM => radiusM * radiusM)));
        var source = new CircularTaylor(Units.DbToAmplitude(-sideLobeLevelDb), nbar);
        var byRadius = radiiM
            .Distinct()
            .ToDictionary(radiusM => radiusM, radiusM => source.At(radiusM / apertureRadiusM));
        return Normalised([.. radiiM.Select(radiusM => byRadius[radiusM])]);
    }

    /// <summary>Returns the amplitudes scaled so that the largest is 1.</summary>
    /// <exception cref="InputException">An amplitude is negative, or none is above zero.</exception>
    public static double[] Normalised(IReadOnlyList<double> amplitudes)
    {
        var largest = amplitudes.Max();
        var radiates = largest > 0;
        if (!radiates || amplitudes.Any(amplitude => amplitude < -RoundingShare * largest))
        {
            throw new InputException(
                "This taper comes out with negative amplitudes, or none at all. "
                    + "Ask for lower side lobes, a smaller nbar, or amplitudes above zero."
            );
        }

        return [.. amplitudes.Select(amplitude => Math.Max(0, amplitude / largest))];
    }

    private static bool IsTaperedByRadius(ArrayLayout layout) => layout is { Grid: null, LongAxis: null };

    /// <summary>Returns each element's distance from the centre of a flat panel.</summary>
    private static double[] RadiiM(ArrayLayout layout, string name)
    {
        if (!layout.IsFlat || layout.LongAxis is not null)
        {
            throw new InputException(
                $"A {name} taper by radius needs a flat panel whose elements face +z. Use a uniform taper or a list."
            );
        }

        var centreX = layout.Positions.Average(position => position.X);
        var centreY = layout.Positions.Average(position => position.Y);
        double[] radiiM =
        [
            .. layout.Positions.Select(position => double.Hypot(position.X - centreX, position.Y - centreY)),
        ];
        if (radiiM.Min() > RingShare * radiiM.Max())
        {
            throw new InputException(
                $"A {name} taper goes by radius, and these elements all have the same. Use a uniform taper or a list."
            );
        }

        return radiiM;
    }

    /// <summary>Applies a line's taper along a linear layout, or along both axes of a rectangular one.</summary>
    /// <param name="taper">Turns positions on a line, in metres, into their amplitudes.</param>
    private static double[] AlongAxes(ArrayLayout layout, string name, Func<double[], double[]> taper)
    {
        if (layout.Grid is { } grid)
        {
            var firstRow = layout.Positions.Take(grid.Columns);
            var firstColumn = Enumerable.Range(0, grid.Rows).Select(row => layout.Positions[row * grid.Columns]);
            var alongX = taper([.. firstRow.Select(position => position.X)]);
            var alongY = taper([.. firstColumn.Select(position => position.Y)]);
            return Normalised([.. alongY.SelectMany(y => alongX.Select(x => x * y))]);
        }

        if (layout.LongAxis is { } axis)
            return Normalised(taper([.. layout.Positions.Select(axis.Dot)]));

        throw new InputException(
            $"A {name} taper needs elements on one line or a rectangular layout. On another flat one, "
                + "use a Taylor taper."
        );
    }

    /// <summary>Applies a taper that holds only for evenly spaced elements.</summary>
    /// <param name="window">Turns a number of elements into their amplitudes, from one end to the other.</param>
    private static double[] Periodic(ArrayLayout layout, string name, Func<int, double[]> window)
    {
        double[] TaperOf(double[] positionsM)
        {
            if (positionsM.Length == 1)
                return [1];

            var slots = EvenSlots(positionsM, name);
            var amplitudes = window(positionsM.Length);
            return [.. slots.Select(slot => amplitudes[slot])];
        }

        return AlongAxes(layout, name, TaperOf);
    }

    /// <summary>Returns each position's place on an evenly spaced line, counted from its low end.</summary>
    private static int[] EvenSlots(double[] positionsM, string name)
    {
        var startM = positionsM.Min();
        var spacingM = (positionsM.Max() - startM) / (positionsM.Length - 1);
        var slots = positionsM.Select(z => (z - startM) / spacingM).ToArray();

        var anyStrays = slots.Any(slot => Math.Abs(slot - Math.Round(slot)) > MostStrayInGaps);
        var anyShareASlot = slots.DistinctBy(Math.Round).Count() < slots.Length;
        if (anyStrays || anyShareASlot)
        {
            throw new InputException(
                $"A {name} taper needs evenly spaced elements. Use a Gaussian taper, which takes any gaps."
            );
        }

        return [.. slots.Select(slot => (int)Math.Round(slot))];
    }
}
