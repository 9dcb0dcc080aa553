using System.Numerics;
using MathNet.Numerics;

namespace BeamController.Arrays;

/// <summary>Computes the far field of one set of weights at one frequency.</summary>
/// <remarks>
/// The field toward the unit vector u is the sum over the ports of w p(u) exp(+j k r.u), where w is a port's weight,
/// p its pattern and r its position. Time goes as exp(+j omega t). The weights are used as given: they are not
/// normalised, and not zeroed for elements that are off.
/// </remarks>
public sealed class FarField
{
    /// <summary>A power that is summed term by term may be wrong by this share of the peak's.</summary>
    internal const double RoundingError = 1e-13;

    // Looking up an element's own pattern takes about as long as summing this many elements.
    private const int TermsPerOwnPattern = 100;

    private const double TermsWorthAllCores = 2e7;
    private const double KinkedDipShare = 0.8;

    // The first factor sums every element's first port, the second every element's second port, and so on.
    private readonly ArrayFactor[] _factors;

    // These stand in for the factors in a quickened field.
    private readonly FactorGrid[]? _grids;

    private readonly TurnedCosineSum? _turnedCosines;

    /// <summary>Creates the far field of isotropic elements.</summary>
    /// <inheritdoc cref="FarField(AntennaArray, IReadOnlyList{Complex}, double)"/>
    public FarField(ArrayLayout layout, IReadOnlyList<Complex> weights, double frequencyHz)
        : this(new AntennaArray(layout), weights, frequencyHz) { }

    /// <summary>Creates the far field of an array with the given element patterns.</summary>
    /// <param name="weights">One complex weight per port. They are copied.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is not one weight per port.</exception>
    public FarField(AntennaArray array, IReadOnlyList<Complex> weights, double frequencyHz)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Count, array.PortCount);
        Array = array.JudgedAt(frequencyHz);
        Weights = [.. weights];
        FrequencyHz = frequencyHz;

        if (array is { TurnsPatterns: true, Element: CosineElement cosine })
            _turnedCosines = new TurnedCosineSum(Layout, cosine, Weights, frequencyHz);

        var wavelengthM = Units.WavelengthM(frequencyHz);
        _factors =
        [
            .. WeightsByElementPort()
                .Select(portWeights => new ArrayFactor(Layout.Positions, portWeights, wavelengthM)),
        ];
    }

    private FarField(FarField exact, GridPlan plan)
    {
        Array = exact.Array;
        Weights = exact.Weights;
        FrequencyHz = exact.FrequencyHz;
        _factors = exact._factors;
        _grids = [.. WeightsByElementPort().Select(portWeights => plan.Sample(portWeights))];
    }

    /// <summary>Gets the layout together with its elements' patterns.</summary>
    public AntennaArray Array { get; }

    /// <summary>Gets where the elements are.</summary>
    public ArrayLayout Layout => Array.Layout;

    /// <summary>Gets each port's complex weight.</summary>
    public IReadOnlyList<Complex> Weights { get; }

    /// <summary>Gets the frequency of the field, in hertz.</summary>
    public double FrequencyHz { get; }

    /// <summary>Gets the array factor of the elements' first ports.</summary>
    internal ArrayFactor Factor => _factors[0];

    /// <summary>Gets the grid of the elements' first ports, or null where the field is not quickened.</summary>
    internal FactorGrid? Grid => _grids?[0];

    /// <summary>Gets the plan by which the field can be quickened, or null where it cannot.</summary>
    internal GridPlan? Plan => GridPlan.OverVisible(Array, FrequencyHz);

    /// <summary>Gets the share of the peak's power by which a power may be wrong.</summary>
    internal double PowerError => _grids is null ? RoundingError : GridPlan.PowerError;

    /// <summary>
    /// Gets the share of a lobe's power to which the pattern must fall before it counts as another lobe. An element
    /// that comes into view puts a kink in the pattern, which can ripple a top.
    /// </summary>
    internal double DipShare => Array.TurnsPatterns ? KinkedDipShare : 1;

    /// <summary>Gets what one direction of the quickened field costs, in terms of a plain sum.</summary>
    internal double TermsPerQuickValue => Plan is null ? TermsPerSum : GridPlan.TermsPerValue * _factors.Length;

    /// <summary>Gets what one direction costs when it is summed port by port, in terms of a plain sum.</summary>
    internal double TermsPerSum =>
        Weights.Count * (Array.HasLikePatterns || _turnedCosines is not null ? 1.0 : TermsPerOwnPattern);

    /// <summary>
    /// Gets the sides of the box around the elements, in wavelengths. A lobe is about their reciprocal wide.
    /// </summary>
    internal Vector3D ExtentWavelengths => 1 / Units.WavelengthM(FrequencyHz) * Layout.ExtentM;

    /// <summary>Gets whether the array is flat in wavelengths, so that only its front needs searching.</summary>
    internal bool IsFlat => Layout.IsFlatAt(FrequencyHz);

    /// <summary>Returns the complex field toward a direction, with its phase referred to the origin.</summary>
    /// <exception cref="InputException">The element model does not cover this direction or frequency.</exception>
    public Complex At(Direction direction)
    {
        if (Array.IsIsotropic)
            return FactorAt(0, direction);
        if (_turnedCosines is not null)
            return _turnedCosines.At(direction);
        return Array.HasLikePatterns ? PatternTimesFactor(direction) : SumOverPorts(direction);
    }

    /// <summary>Returns the squared magnitude of the field toward a direction.</summary>
    /// <inheritdoc cref="At" path="/exception"/>
    public double PowerAt(Direction direction) => At(direction).MagnitudeSquared();

    /// <summary>Returns the gain toward a direction in dBi, with the weights scaled to unit power.</summary>
    /// <remarks>
    /// It takes the elements' patterns as they are, without coupling. <see cref="PatternMetrics.GainDbi"/> also keeps
    /// the gain of cosine elements within the directivity.
    /// </remarks>
    /// <inheritdoc cref="At" path="/exception"/>
    public double GainDbi(Direction direction) =>
        Units.PowerToDb(PowerAt(direction) / Weights.Sum(weight => weight.MagnitudeSquared()));

    /// <summary>
    /// Returns the same field in a form that is quick to read in many directions. A large plane array is transformed
    /// onto a grid for that, and any other is returned as it is.
    /// </summary>
    internal FarField Quickened() => _grids is null && Plan is { } plan ? new FarField(this, plan) : this;

    /// <summary>Returns whether reading so many directions is worth waking the other cores for.</summary>
    internal bool IsWorthAllCores(long directions) =>
        directions * (_grids is null ? TermsPerSum : GridPlan.TermsPerValue) > TermsWorthAllCores;

    private IEnumerable<Complex[]> WeightsByElementPort()
    {
        var portsPerElement = Array.Element.PortsPerElement;
        for (var elementPort = 0; elementPort < portsPerElement; elementPort++)
        {
            var portWeights = new Complex[Layout.Count];
            for (var element = 0; element < portWeights.Length; element++)
                portWeights[element] = Weights[element * portsPerElement + elementPort];
            yield return portWeights;
        }
    }

    private Complex FactorAt(int elementPort, Direction direction) =>
        _grids is null ? _factors[elementPort].At(direction.Unit) : _grids[elementPort].At(direction.Unit);

    private Complex PatternTimesFactor(Direction direction)
    {
        var sum = Complex.Zero;
        for (var port = 0; port < _factors.Length; port++)
            sum += Array.FieldOf(port, direction, FrequencyHz) * FactorAt(port, direction);
        return sum;
    }

    private Complex SumOverPorts(Direction direction)
    {
        var waveVector = Units.WavenumberRadPerM(FrequencyHz) * direction.Unit;
        var sum = Complex.Zero;
        for (var port = 0; port < Weights.Count; port++)
        {
            if (Weights[port] == 0)
                continue;

            var pattern = Array.FieldOf(port, direction, FrequencyHz);
            var positionPhasor = Complex.FromPolarCoordinates(1, waveVector.Dot(Array.PortPositions[port]));
            sum += Weights[port] * pattern * positionPhasor;
        }

        return sum;
    }
}
