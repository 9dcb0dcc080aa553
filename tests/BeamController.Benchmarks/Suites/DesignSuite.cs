namespace BeamController.Benchmarks;

/// <summary>Measures the time and the memory of whole commands that advise and refine.</summary>
internal static class DesignSuite
{
    public static void Run()
    {
        Timing.Heading("Advice and refinement", "Whole command", "Time", "Peak memory");
        string[] commands =
        [
            "advise --beamwidth 1 --side-lobes -20 --max-aperture 100",
            "advise --beamwidth 0.1 --side-lobes -20 --max-aperture 1000",
            "advise --planar --beamwidth 5 --side-lobes -25 --scan 50 --max-aperture 20",
            "design aperiodic-27 --refine",
            "design aperiodic-253 --refine",
            "design sunflower-256 --refine --scan 50 --min-spacing 0.5",
        ];
        foreach (var command in commands)
        {
            var (seconds, megabytes) = Processes.Measure(Processes.Beamctl, command.Split(' '));
            Timing.Row($"`{command}`", Timing.Show(seconds), $"{megabytes:0} MB");
        }
    }
}
