using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Holds a flat array's positions, in wavelengths from the middle of its box, and its amplitudes.</summary>
/// <remarks>The slopes of a cost by those numbers are held in the same form.</remarks>
internal sealed record TaperedPanel(double[] X, double[] Y, double[] Amplitudes)
{
    public int Count => Amplitudes.Length;

    /// <summary>Returns a panel whose numbers are all zero.</summary>
    public static TaperedPanel Zeros(int count) => new(new double[count], new double[count], new double[count]);

    /// <summary>Returns a design's panel, and the middle of its box in metres. Any heights are left out.</summary>
    public static (TaperedPanel Panel, Vector3D MiddleM) Of(ArrayDesign design)
    {
        var positions = design.Layout.Positions;
        double MiddleAlong(Vector3D axis) => (positions.Min(axis.Dot) + positions.Max(axis.Dot)) / 2;

        var middleM = new Vector3D(MiddleAlong(Vector3D.UnitX), MiddleAlong(Vector3D.UnitY), 0);
        var wavelengthM = Units.WavelengthM(design.FrequencyHz);
        double[] Along(Vector3D axis) =>
            [.. positions.Select(position => (position - middleM).Dot(axis) / wavelengthM)];
        return (new TaperedPanel(Along(Vector3D.UnitX), Along(Vector3D.UnitY), [.. design.Amplitudes]), middleM);
    }

    /// <summary>Returns the layout at the frequency whose wavelength is a metre.</summary>
    public ArrayLayout ToLayout() => new(X.Zip(Y, (x, y) => new Element(new Vector3D(x, y, 0))));

    /// <summary>Returns the pattern along the cut through the beam that lies at an angle from x.</summary>
    public LineFactor CutAt(double phiRad)
    {
        var (sin, cos) = Math.SinCos(phiRad);
        double[] along = [.. X.Zip(Y, (x, y) => x * cos + y * sin)];
        double[] amplitudes = [.. Amplitudes];
        Array.Sort(along, amplitudes);
        return new LineFactor(along, amplitudes);
    }

    /// <summary>Returns the highest side lobe that a scan brings into view, as a share of the peak's power.</summary>
    /// <param name="reach">One more than the sine of the widest scan angle.</param>
    public double HighestSideLobe(double reach)
    {
        var field = new FarField(
            ToLayout(),
            Array.ConvertAll(Amplitudes, amplitude => (Complex)amplitude),
            Units.SpeedOfLightMPerS
        );
        return AllScans.HighestSideLobeDb(field, Direction.Boresight, reach) is { } levelDb
            ? Units.DbToPower(levelDb)
            : 0;
    }
}
