using System.Numerics;
using System.Runtime.CompilerServices;
using BeamController.Arrays;
using FftFlat;

namespace BeamController.Synthesis;

/// <summary>
/// Gives the factor of a ring or a cylinder about z, around a cut at one theta. An element's term depends only on how
/// far its phi is from the direction's, so the sum is a circular convolution.
/// </summary>
internal sealed class RingFieldGrid : IFieldGrid
{
    // Radii within this many wavelengths of each other differ by no more than the interpolation's own error.
    private const double SameRadiusWavelengths = 1e-8;

    // A term has about k R harmonics, and dies out within this many more.
    private const int SpareHarmonics = 16;
    private const int CellsPerHarmonic = 8;
    private const int Margin = Stencil.SpareSamples;

    private readonly int _length;
    private readonly FastFourierTransform _fft;
    private readonly Complex[] _spectrum;
    private readonly (GridPlace Place, Complex HeightPhasor)[] _elements;

    public RingFieldGrid(ArrayLayout layout, double frequencyHz, double thetaDeg)
    {
        var wavenumber = Units.WavenumberRadPerM(frequencyHz);
        var cone = Direction.FromThetaPhiDeg(thetaDeg, 0);
        var reachRad = wavenumber * RadiusOf(layout.Positions[0]) * cone.U;
        _length = (int)
            BitOperations.RoundUpToPowerOf2((uint)(CellsPerHarmonic * (Math.Abs(reachRad) + SpareHarmonics)));
        _fft = new FastFourierTransform(_length);

        // A negative theta lies on the far side of the axis, which the directions' own phi already says.
        Complex Term(int cell) =>
            Complex.FromPolarCoordinates(1, Math.Abs(reachRad) * double.CosPi(2.0 * cell / _length));
        _spectrum = [.. Enumerable.Range(0, _length).Select(Term)];
        _fft.Forward(_spectrum);
        _elements =
        [
            .. layout.Positions.Select(position =>
                (PlaceOf(position), Complex.FromPolarCoordinates(1, wavenumber * position.Z * cone.W))
            ),
        ];
    }

    /// <summary>Gets the number of cells: one turn, and a margin at each end that repeats the other.</summary>
    public int Cells => _length + 2 * Margin;

    /// <summary>Returns whether all elements are equally far from the z axis.</summary>
    public static bool Suits(ArrayLayout layout, double frequencyHz)
    {
        var spreadM = layout.Positions.Max(RadiusOf) - layout.Positions.Min(RadiusOf);
        return spreadM <= SameRadiusWavelengths * Units.WavelengthM(frequencyHz);
    }

    public (GridPlace Place, Complex Phasor) Locate(Direction direction) => (PlaceOf(direction.Unit), 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(ReadOnlySpan<Complex> weights, Span<Complex> cells)
    {
        cells.Clear();
        for (var element = 0; element < weights.Length; element++)
            _elements[element].Place.Spread(weights[element] * _elements[element].HeightPhasor, cells);
        Convolve(cells, conjugated: false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Adjoint(Span<Complex> cells, Span<Complex> weights)
    {
        Convolve(cells, conjugated: true);
        for (var element = 0; element < weights.Length; element++)
        {
            weights[element] =
                _elements[element].Place.Read(cells) * Complex.Conjugate(_elements[element].HeightPhasor);
        }
    }

    private static double RadiusOf(Vector3D position) => double.Hypot(position.X, position.Y);

    private GridPlace PlaceOf(Vector3D vector)
    {
        var turns = double.Atan2Pi(vector.Y, vector.X) / 2;
        return new GridPlace(Column: 0, Margin + (turns - Math.Floor(turns)) * _length, Cells);
    }

    /// <summary>
    /// Folds the margins into the turn, convolves that with an element's term, and fills the margins again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convolve(Span<Complex> cells, bool conjugated)
    {
        var turn = cells.Slice(Margin, _length);
        for (var cell = 0; cell < Margin; cell++)
        {
            turn[_length - Margin + cell] += cells[cell];
            turn[cell] += cells[Margin + _length + cell];
        }

        _fft.Forward(turn);
        for (var harmonic = 0; harmonic < _length; harmonic++)
            turn[harmonic] *= conjugated ? Complex.Conjugate(_spectrum[harmonic]) : _spectrum[harmonic];
        _fft.Inverse(turn);

        turn[^Margin..].CopyTo(cells);
        turn[..Margin].CopyTo(cells[(Margin + _length)..]);
    }
}
