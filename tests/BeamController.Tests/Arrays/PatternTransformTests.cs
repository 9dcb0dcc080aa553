using System.Numerics;

namespace BeamController.Tests.Arrays;

public class PatternTransformTests
{
    public static TheoryData<string> Layouts =>
        ["rectangle", "sparse", "thinned", "triangles", "scattered", "line", "rows"];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void The_FFT_agrees_with_the_slow_sum_and_its_adjoint_is_one(string kind)
    {
        var random = new Random(kind.Length);
        for (var round = 0; round < 5; round++)
        {
            var positions = Positions(kind, random);
            Complex Any() => new(random.Between(-1, 1), random.Between(-1, 1));
            Complex[] weights = [.. positions.Select(_ => Any())];
            TransformAxis Axis(Func<Vector3D, double> coordinate) =>
                new([.. positions.Select(coordinate)], random.Between(1, 4), reach: 1);
            var transform = new PlanarTransform(Axis(position => position.X), Axis(position => position.Y));
            var fields = new Complex[transform.Samples];

            transform.Forward(weights, fields);

            var visible = Enumerable.Range(0, transform.Samples).Where(transform.IsVisible).ToArray();
            foreach (var sample in random.GetItems(visible, 40))
            {
                var at = Direction.FromUV(
                    transform.U.CosineAt(sample / transform.V.Samples),
                    transform.V.CosineAt(sample % transform.V.Samples)
                );
                var slow = Slow.Field(positions, weights, Slow.C, at.ThetaDeg, at.PhiDeg);
                Assert.InRange((fields[sample] - slow).Magnitude, 0, 3e-6 * positions.Length);
            }

            Complex[] probe = [.. fields.Select(_ => Any())];
            var pulled = new Complex[weights.Length];
            transform.Adjoint(probe, pulled);
            Assert.InRange((Inner(fields, probe) / Inner(weights, pulled) - 1).Magnitude, 0, 1e-9);
        }
    }

    private static Complex Inner(Complex[] first, Complex[] second) =>
        first.Zip(second).Aggregate(Complex.Zero, (sum, pair) => sum + pair.First * Complex.Conjugate(pair.Second));

    private static Vector3D[] Positions(string kind, Random random)
    {
        var columns = random.Next(2, 14);
        var rows = kind == "line" ? 1 : random.Next(2, 14);
        var spacing = kind == "sparse" ? random.Between(1, 3) : random.Between(0.2, 0.8);
        var origin = new Vector3D(random.Between(-9, 9), rows > 1 ? random.Between(-9, 9) : 0, 0);
        Vector3D Place(int n)
        {
            var (row, column) = Math.DivRem(n, columns);
            var x = kind switch
            {
                "triangles" => column + row % 2 / 2.0,
                "scattered" or "rows" or "line" => random.Between(0, columns),
                _ => column,
            };
            return origin + spacing * new Vector3D(x, kind == "scattered" ? random.Between(0, rows) : 0.87 * row, 0);
        }

        return
        [
            .. Enumerable
                .Range(0, columns * rows)
                .Where(n => kind != "thinned" || n == 0 || random.Next(3) > 0)
                .Select(Place),
        ];
    }
}
