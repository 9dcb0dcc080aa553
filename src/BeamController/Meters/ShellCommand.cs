using System.Diagnostics;
using System.Text.Json;
using BeamController.Analysis;
using BeamController.Arrays;

namespace BeamController.Meters;

/// <summary>Runs a user's command in a shell, with the source and the frequency in its environment.</summary>
internal static class ShellCommand
{
    /// <summary>Returns what the command prints. A cancellation ends it and all that it has started.</summary>
    /// <param name="role">What messages call the command.</param>
    /// <exception cref="IOException">It ends with an exit code other than 0.</exception>
    public static async Task<string> RunAsync(
        string command,
        string role,
        AirSource source,
        double frequencyHz,
        CancellationToken cancellation
    )
    {
        var start = OperatingSystem.IsWindows()
            ? new ProcessStartInfo("cmd.exe", $"/c {command}")
            : new ProcessStartInfo("/bin/sh", ["-c", command]);
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        foreach (var (name, value) in MeterText.Figures(source, frequencyHz))
            start.Environment["BEAMCTL_" + JsonNamingPolicy.SnakeCaseUpper.ConvertName(name)] = Invariant($"{value}");

        using var process = Process.Start(start)!;
        process.StandardInput.Close();
        try
        {
            var streams = await Task.WhenAll(
                    process.StandardOutput.ReadToEndAsync(cancellation),
                    process.StandardError.ReadToEndAsync(cancellation)
                )
                .WaitAsync(cancellation);
            await process.WaitForExitAsync(cancellation);
            if (process.ExitCode == 0)
                return streams[0];

            var complaint = streams[1].Trim().Split('\n')[^1];
            throw new IOException(
                $"{role} ended with exit code {process.ExitCode}, and said {Spelling.Quote(complaint)}. "
                    + "Try it by itself."
            );
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            throw;
        }
    }
}
