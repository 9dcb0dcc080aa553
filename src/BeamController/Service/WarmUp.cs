using System.Text;
using BeamController.Control;
using BeamController.Hardware;

namespace BeamController.Service;

/// <summary>Steers a throwaway simulator, so that the first real command does not wait for the compiler.</summary>
internal sealed class WarmUp : IResultSink
{
    public static void Run(BeamPlanner planner)
    {
        using var link = new SimulatorLink(new SimulatedFrontEnd(planner.Tables), TimeProvider.System);
        var loop = new SteeringLoop(planner, link, new LoopOptions(), TimeProvider.System);
        link.Start(loop);
        string[] pointings = ["\"angleDeg\":0", "\"thetaDeg\":0,\"phiDeg\":1.5", "\"u\":0,\"v\":0,\"expiresAt\":\"9000-01-01T00:00:00Z\""];
        foreach (var pointing in pointings)
            loop.Submit(Encoding.UTF8.GetBytes($"{{\"id\":\"warm\",{pointing},\"frequencyHz\":{planner.Band.MaxHz:R}}}"), new Envelope(new WarmUp()));
    }

    public void Deliver(in CommandResult result, object? context)
    {
    }
}
