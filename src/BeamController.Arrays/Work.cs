using System.Runtime.ExceptionServices;

namespace BeamController.Arrays;

/// <summary>Spreads independent steps over the cores.</summary>
internal static class Work
{
    /// <summary>
    /// Gets or sets whether the calling thread does all its steps itself. A thread that works beside the steering sets
    /// it, since the other cores and the pool's threads bring the commands.
    /// </summary>
    [field: ThreadStatic]
    public static bool StaysOnThisThread { get; set; }

    /// <summary>Runs a step for each index below a count. A step's exception comes out as it is, unwrapped.</summary>
    /// <param name="isLarge">Whether the steps are worth waking the other cores for.</param>
    public static void ForEach(int count, bool isLarge, Action<int> step)
    {
        if (!isLarge || StaysOnThisThread)
        {
            for (var index = 0; index < count; index++)
                step(index);
            return;
        }

        var options = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        try
        {
            Parallel.For(0, count, options, step);
        }
        catch (AggregateException faults)
        {
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        }
    }

    /// <summary>Runs two jobs side by side, and returns both results.</summary>
    public static (TFirst First, TSecond Second) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second)
    {
        TFirst firstResult = default!;
        TSecond secondResult = default!;
        Action[] jobs = [() => firstResult = first(), () => secondResult = second()];
        ForEach(jobs.Length, isLarge: true, job => jobs[job]());
        return (firstResult, secondResult);
    }
}
