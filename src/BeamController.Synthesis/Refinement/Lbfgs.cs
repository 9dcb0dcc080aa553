using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace BeamController.Synthesis;

/// <summary>Runs limited-memory BFGS within a budget.</summary>
internal static class Lbfgs
{
    private const double GradientTolerance = 1e-7;
    private const double ParameterTolerance = 1e-12;
    private const double ProgressTolerance = 1e-10;
    private const int RememberedSteps = 30;

    /// <summary>
    /// Returns the point with the lowest cost that the descent met, also where it stalls or is cancelled.
    /// </summary>
    public static double[] Lowest(
        Func<double[], (double Cost, double[] Gradient)> evaluate,
        double[] start,
        int iterations,
        CancellationToken cancellation
    )
    {
        var lowestAt = start;
        var lowestCost = double.PositiveInfinity;

        (double Cost, Vector<double> Gradient) Evaluate(Vector<double> point)
        {
            cancellation.ThrowIfCancellationRequested();
            var x = point.ToArray();
            var (cost, gradient) = evaluate(x);
            if (cost < lowestCost)
            {
                lowestAt = x;
                lowestCost = cost;
            }

            return (cost, CreateVector.Dense(gradient));
        }

        var minimiser = new LimitedMemoryBfgsMinimizer(
            GradientTolerance,
            ParameterTolerance,
            ProgressTolerance,
            RememberedSteps,
            iterations
        );
        try
        {
            minimiser.FindMinimum(ObjectiveFunction.Gradient(Evaluate), CreateVector.DenseOfArray(start));
        }
        catch (Exception stop) when (stop is OptimizationException or OperationCanceledException)
        {
            // The minimiser throws at the end of its budget and when its line search stalls. The best point stands.
        }

        return lowestAt;
    }
}
