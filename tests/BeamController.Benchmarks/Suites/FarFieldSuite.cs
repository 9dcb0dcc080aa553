using BeamController.Arrays;
using static BeamController.Benchmarks.Timing;

namespace BeamController.Benchmarks;

/// <summary>Measures the far field's sum over a cut and over a hemisphere, beside two ways in NumPy.</summary>
internal static class FarFieldSuite
{
    public static readonly int[] Sizes = [256, 2560];

    public static void Run()
    {
        Heading(
            "Far field, on one core",
            "Elements",
            "Directions",
            "beamctl",
            "NumPy's exp",
            "Times as fast",
            "NumPy's cos and sin",
            "Times as fast",
            "Allocated"
        );
        foreach (var elements in Sizes)
        {
            Compare(elements, thetas: 1801, phis: 1);
            Compare(elements, thetas: 181, phis: 361);
        }
    }

    private static void Compare(int elements, int thetas, int phis)
    {
        const double Tolerance = 1e-9;

        var isCut = phis == 1;
        var field = Fixtures.Scattered(elements).SteeredField(Direction.FromUV(0.3, 0.2), Fixtures.FrequencyHz);
        var directions = Directions(fromThetaDeg: isCut ? -90 : 0, thetas, phis);
        string[] arguments = [Fixtures.PositionsFile(elements), $"{thetas}", $"{phis}"];
        using var withExp = Baseline.Python("far_field.py", [.. arguments, "exp"]);
        using var withCos = Baseline.Python("far_field.py", [.. arguments, "cos"]);

        var totalPower = 0.0;

        // LINQ would allocate, and that would be counted against the field.
        void Sum()
        {
            totalPower = 0;
            foreach (var direction in directions)
                totalPower += field.PowerAt(direction);
        }

        Warm(Sum);
        var times = InTurns(rounds: isCut ? 7 : 3, () => Seconds(Sum), withExp.Seconds, withCos.Seconds);
        withCos.RequireFigure(totalPower, Tolerance);
        withExp.RequireFigure(totalPower, Tolerance);

        var ourSeconds = times[0];
        var expSeconds = times[1];
        var cosSeconds = times[2];
        Row(
            elements,
            isCut ? $"{thetas}" : $"{thetas} × {phis}",
            Show(ourSeconds),
            Show(expSeconds),
            $"{expSeconds / ourSeconds:0.0}",
            Show(cosSeconds),
            $"{cosSeconds / ourSeconds:0.0}",
            $"{BytesAllocated(Sum)} B"
        );
    }

    /// <summary>Returns even steps of theta up to 90 degrees, for each whole degree of phi from 0.</summary>
    public static Direction[] Directions(double fromThetaDeg, int thetas, int phis)
    {
        var directions =
            from phiDeg in Enumerable.Range(0, phis)
            from step in Enumerable.Range(0, thetas)
            let thetaDeg = fromThetaDeg + (90 - fromThetaDeg) * step / (thetas - 1)
            select Direction.FromThetaPhiDeg(thetaDeg, phiDeg);
        return [.. directions];
    }
}
