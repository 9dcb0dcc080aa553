using System.Numerics;
using System.Runtime.CompilerServices;

namespace BeamController.Arrays;

/// <summary>Computes the rows of the matrix that turns an array's weights into its far field.</summary>
internal sealed class PortFields
{
    private readonly AntennaArray _array;
    private readonly double _frequencyHz;

    // Positions are in wavelengths, so that a product with a direction is a phase in turns.
    private readonly Vector<double>[] _x;
    private readonly Vector<double>[] _y;
    private readonly Vector<double>[] _z;

    // This is 1 for a port that is on, and 0 for one that is off and for the padding.
    private readonly Vector<double>[] _isOn;

    public PortFields(AntennaArray array, double frequencyHz)
    {
        _array = array;
        _frequencyHz = frequencyHz;
        (_x, _y, _z) = Phasors.ToWavelengthVectors(array.PortPositions, Units.WavelengthM(frequencyHz));
        _isOn = Phasors.ToVectors(Enumerable.Range(0, array.PortCount).Select(port => array.IsOff(port) ? 0.0 : 1.0));
    }

    /// <summary>Returns one row: the field of each port alone, with the phase that its position adds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SplitVector Toward(Direction direction)
    {
        var row = new SplitVector(_array.PortCount);
        var real = row.Real;
        var imaginary = row.Imaginary;
        for (var i = 0; i < real.Length; i++)
        {
            var (sin, cos) = Phasors.SinCosTurns(_x[i] * direction.U + _y[i] * direction.V + _z[i] * direction.W);
            real[i] = cos * _isOn[i];
            imaginary[i] = sin * _isOn[i];
        }

        if (_array.IsIsotropic)
            return row;

        // Like elements share their patterns, so each pattern is looked up once for all the ports that have it.
        var patternCount = _array.HasLikePatterns ? _array.Element.PortsPerElement : _array.PortCount;
        for (var firstPort = 0; firstPort < patternCount; firstPort++)
        {
            var pattern = _array.FieldOf(firstPort, direction, _frequencyHz);
            for (var port = firstPort; port < row.Count; port += patternCount)
                row[port] *= pattern;
        }

        return row;
    }
}
