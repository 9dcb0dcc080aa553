using System.Collections.Immutable;
using System.Numerics;

namespace BeamController.Arrays;

/// <summary>
/// Holds what is worked out once for an array: the positions, the amplitudes and any stored sets of weights.
/// Closed-form steering only changes phases.
/// </summary>
public sealed record ArrayDesign
{
    /// <summary>Creates a design with isotropic elements.</summary>
    /// <inheritdoc cref="ArrayDesign(double, AntennaArray, IReadOnlyList{double})"/>
    public ArrayDesign(double frequencyHz, ArrayLayout layout, IReadOnlyList<double> amplitudes)
        : this(frequencyHz, new AntennaArray(layout), amplitudes) { }

    /// <summary>Creates a design with the given element patterns.</summary>
    /// <param name="frequencyHz">The design frequency, in hertz.</param>
    /// <param name="amplitudes">One linear amplitude per port. Those of elements that are off become zero.</param>
    /// <exception cref="InputException">
    /// There is not one amplitude per port, or no element that is on has an amplitude above zero.
    /// </exception>
    public ArrayDesign(double frequencyHz, AntennaArray array, IReadOnlyList<double> amplitudes)
    {
        if (amplitudes.Count != array.PortCount)
        {
            throw new InputException(
                Invariant($"There are {amplitudes.Count} amplitudes for {array.PortCount} ports. Give one each.")
            );
        }

        FrequencyHz = frequencyHz;
        Array = array.JudgedAt(frequencyHz);
        Amplitudes = [.. amplitudes.Select((amplitude, port) => array.IsOff(port) ? 0 : amplitude)];
        if (!Amplitudes.Any(amplitude => amplitude > 0))
        {
            throw new InputException(
                "No element that is on has an amplitude above zero, so the array would radiate nothing."
            );
        }
    }

    /// <summary>Gets the design frequency, in hertz. The array may be steered at others.</summary>
    public double FrequencyHz { get; }

    /// <summary>Gets the layout together with its elements' patterns.</summary>
    public AntennaArray Array { get; private init; }

    /// <summary>Gets where the elements are, and which of them are off.</summary>
    public ArrayLayout Layout => Array.Layout;

    /// <summary>Gets each port's linear amplitude, which is zero where its element is off.</summary>
    public ImmutableArray<double> Amplitudes { get; private init; }

    /// <summary>Gets the source that lights a reflecting surface, or null for an array that is fed directly.</summary>
    /// <remarks>Weights describe what leaves the surface, so the words make up for the feed's wave.</remarks>
    public Feed? Feed { get; init; }

    /// <summary>
    /// Gets further tapers by name, which a command can choose in place of <see cref="Amplitudes"/>. Each has a linear
    /// amplitude for every port. The taper "uniform" is there without being listed.
    /// </summary>
    public ImmutableSortedDictionary<string, ImmutableArray<double>> Tapers { get; init; } =
        ImmutableSortedDictionary.Create<string, ImmutableArray<double>>(StringComparer.Ordinal);

    /// <summary>Gets the stored sets of weights. A closed-form design has none.</summary>
    public ImmutableArray<StoredBeam> Beams { get; init; } = [];

    /// <summary>
    /// Gets how far a stored set may point from a commanded direction, in degrees. Where this is not null, a direction
    /// takes the stored set within that angle of it, and never closed-form phases.
    /// </summary>
    public double? DirectionToleranceDeg { get; init; }

    /// <summary>Gets the hardware for which the stored sets' words hold, or null where they have no words.</summary>
    public HardwareIdentity? WordsSearchedFor { get; init; }

    /// <summary>
    /// Gets the amplitudes from before <see cref="WithFailed"/>, or null for a design that is not its result.
    /// </summary>
    internal ImmutableArray<double>? IntactAmplitudes { get; private init; }

    /// <summary>Returns the same design with the given elements off as well.</summary>
    /// <param name="elements">The elements' places in the layout, counted from 0.</param>
    /// <exception cref="InputException">An element does not exist, or nothing would be left to radiate.</exception>
    public ArrayDesign WithFailed(IReadOnlyCollection<int> elements)
    {
        RequireElementsExist(elements);
        var failed = elements.ToHashSet();
        var flagged = Layout.Elements.Select(
            (element, n) => failed.Contains(n) ? element with { IsOff = true } : element
        );
        var array = new AntennaArray(new ArrayLayout(flagged, Layout.Grid), Array.Element);

        // The constructor zeroes the failed elements' amplitudes, and checks that something still radiates.
        var remaining = new ArrayDesign(FrequencyHz, array, Amplitudes);
        return this with
        {
            Array = remaining.Array,
            Amplitudes = remaining.Amplitudes,
            IntactAmplitudes = IntactAmplitudes ?? Amplitudes,
        };
    }

    /// <summary>Returns the unquantised weight of each port that points the beam in a direction.</summary>
    /// <remarks>
    /// A port at r has the design's amplitude and the phase -k r.u, where u is the direction's unit vector and k is
    /// the wavenumber at <paramref name="frequencyHz"/>. A port whose element faces away gets nothing.
    /// </remarks>
    public Complex[] SteeredWeights(Direction direction, double frequencyHz) =>
        SteeredWeights(Amplitudes, direction, frequencyHz);

    /// <summary>Returns the weights that steer these ports with other amplitudes than the design's.</summary>
    internal Complex[] SteeredWeights(ImmutableArray<double> amplitudes, Direction direction, double frequencyHz)
    {
        var wavenumber = Units.WavenumberRadPerM(frequencyHz);
        var weights = new Complex[Array.PortCount];
        for (var port = 0; port < weights.Length; port++)
        {
            var phaseRad = -wavenumber * Array.PortPositions[port].Dot(direction.Unit);
            var amplitude = Array.FacesAway(port, direction) ? 0 : amplitudes[port];
            weights[port] = Complex.FromPolarCoordinates(amplitude, phaseRad);
        }

        return weights;
    }

    /// <summary>Returns this array's far field for the given weights, which replace the design's amplitudes.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is not one weight per port.</exception>
    public FarField FieldOf(IReadOnlyList<Complex> weights, double frequencyHz) => new(Array, weights, frequencyHz);

    /// <summary>
    /// Returns the far field of the weights that <see cref="SteeredWeights(Direction, double)"/> gives.
    /// </summary>
    public FarField SteeredField(Direction direction, double frequencyHz) =>
        FieldOf(SteeredWeights(direction, frequencyHz), frequencyHz);

    /// <summary>
    /// Returns whether a taper drives any port that does not face away from a direction. It does not allocate.
    /// </summary>
    internal bool Faces(Direction direction, ImmutableArray<double> amplitudes)
    {
        if (Layout.Facing is null)
            return true;

        for (var port = 0; port < amplitudes.Length; port++)
        {
            if (amplitudes[port] > 0 && !Array.IsOff(port) && !Array.FacesAway(port, direction))
                return true;
        }

        return false;
    }

    /// <summary>
    /// Refuses a direction in which the steered weights give no field, as every element faces elsewhere.
    /// </summary>
    internal void RequireFieldToward(Direction direction, double frequencyHz)
    {
        // A cosine that is rounding leaves this much of the power at most.
        const double NoPower = 1e-20;

        if (Layout.Facing is not null && SteeredField(direction, frequencyHz).PowerAt(direction) < NoPower)
        {
            throw new InputException(
                Invariant($"No element radiates toward theta {direction.ThetaDeg:0.##}, phi {direction.PhiDeg:0.##}. ")
                    + Invariant($"Try theta {Layout.Broadside.ThetaDeg:0.##}, phi {Layout.Broadside.PhiDeg:0.##}, ")
                    + "which the array faces."
            );
        }
    }

    /// <summary>Refuses a list of elements to switch that names one which the layout does not have.</summary>
    internal void RequireElementsExist(IEnumerable<int> elements)
    {
        foreach (var element in elements)
        {
            if (element < 0 || element >= Layout.Count)
            {
                throw new InputException(
                    Invariant($"There is no element {element} to switch off. ")
                        + Invariant($"They are numbered from 0 to {Layout.Count - 1}.")
                );
            }
        }
    }
}
