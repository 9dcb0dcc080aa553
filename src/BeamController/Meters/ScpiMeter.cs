using System.Net.Sockets;
using System.Text;
using BeamController.Analysis;

namespace BeamController.Meters;

/// <summary>Takes each level from an instrument that speaks SCPI over a raw TCP socket.</summary>
/// <param name="setUp">
/// Lines that are sent whenever the source or the frequency changes. They may hold figures in braces.
/// </param>
/// <param name="query">The line that starts a measurement and asks for its level.</param>
internal sealed class ScpiMeter(string host, int port, IReadOnlyList<string> setUp, string query) : IMeter
{
    public const int UsualPort = 5025;
    public const string UsualQuery = "READ?";

    private readonly TcpClient _client = new() { NoDelay = true };
    private StreamReader? _answers;
    private (AirSource Source, double FrequencyHz)? _setUpFor;

    public string Description => $"The meter at {host}:{port}";

    public async Task<double> ReadDbAsync(AirSource source, double frequencyHz, CancellationToken cancellation)
    {
        if (_answers is null)
            await ConnectAsync(cancellation);

        if (_setUpFor != (source, frequencyHz))
        {
            var figures = MeterText.Figures(source, frequencyHz);
            foreach (var line in setUp)
            {
                await ExchangeAsync(
                    figures.Aggregate(line, (text, figure) =>
                        text.Replace($"{{{figure.Key}}}", Invariant($"{figure.Value}"), StringComparison.Ordinal)
                    ),
                    cancellation
                );
            }

            _setUpFor = (source, frequencyHz);
        }

        return MeterText.LevelDb(await ExchangeAsync(query, cancellation), Description);
    }

    public ValueTask DisposeAsync()
    {
        _answers?.Dispose();
        _client.Dispose();
        return ValueTask.CompletedTask;
    }

    private async Task ConnectAsync(CancellationToken cancellation)
    {
        try
        {
            await _client.ConnectAsync(host, port, cancellation);
            _answers = new StreamReader(_client.GetStream(), Encoding.Latin1);
        }
        catch (SocketException failure)
        {
            throw new IOException($"{Description} cannot be reached: {failure.Message}. Check --meter-scpi.", failure);
        }
    }

    /// <summary>
    /// Sends a line. If it asks anything, its answer is awaited, and the answer to its last question is returned.
    /// </summary>
    private async Task<string> ExchangeAsync(string line, CancellationToken cancellation)
    {
        await _client.GetStream().WriteAsync(Encoding.Latin1.GetBytes(line + "\n"), cancellation);
        if (!line.Contains('?', StringComparison.Ordinal))
            return "";

        var answer = await _answers!.ReadLineAsync(cancellation)
            ?? throw new IOException(
                $"{Description} closed the connection. Check that it is on, and has no other client."
            );
        return answer.Split(';')[^1];
    }
}
