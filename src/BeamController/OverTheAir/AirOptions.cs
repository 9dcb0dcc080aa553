using System.CommandLine;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Cli;
using BeamController.Meters;
using BeamController.Mqtt;

namespace BeamController.OverTheAir;

/// <summary>The flags of <c>beamctl calibrate --over-the-air</c>.</summary>
internal static class AirOptions
{
    private const double UsualSettlingMs = 10;
    private const double UsualMeterTimeoutS = 10;
    private const int MostStages = 200;

    public static Option<bool> OverTheAir { get; } =
        new("--over-the-air")
        {
            Description = "Calibrate through the running controller, from a meter's power readings alone.",
        };

    public static Option<string?> Readings { get; } =
        new("--readings")
        {
            Description = "Where the readings are saved. Default: beside --out, as NAME.readings.jsonl.",
            HelpName = "FILE",
        };

    public static Option<bool> Resume { get; } = new("--resume") { Description = "Go on from the saved readings." };

    public static Option<string?> FromReadings { get; } =
        new("--from-readings")
        {
            Description = "Solve again from saved readings, without a controller or a meter.",
            HelpName = "FILE",
        };

    public static Option<string?> Plot { get; } =
        new("--plot") { Description = "Draw the pattern before and after, as .png or .svg.", HelpName = "FILE" };

    public static Option<string?> MoveCommand { get; } =
        new("--move-command")
        {
            Description = "A shell command that moves or tunes the source, in place of a prompt.",
            HelpName = "CMD",
        };

    public static Option<bool> NoPrompt { get; } =
        new("--no-prompt") { Description = "Do not wait for the source to be moved or tuned." };

    public static Option<bool> NotTransmitting { get; } =
        new("--not-transmitting", "--in-chamber")
        {
            Description = "The array only receives or stands in a chamber, so keep-out sectors do not matter.",
        };

    public static NumberOption Settle { get; } =
        new("--settle-ms", least: 0, most: 60_000)
        {
            Description = $"The wait between a latch and its reading; {UsualSettlingMs} by default.",
        };

    public static NumberOption Average { get; } =
        new("--average", least: 1, most: 1000)
        {
            Description = "How many levels are averaged for each reading; 1 by default.",
        };

    public static NumberOption MeterTimeout { get; } =
        new("--meter-timeout", least: 0.01, most: 3600)
        {
            Description = $"Seconds that a level may take; {UsualMeterTimeoutS} by default.",
        };

    /// <summary>Gets the flags that only a run with a meter has a use for.</summary>
    public static Option[] OfMeasuring =>
        [
            .. SourceOptions.All,
            Frequencies,
            ReadingsPerChannel,
            MeterCommand,
            MeterScpi,
            MeterSetUp,
            MeterQuery,
            MeterMqtt,
            Settle,
            Average,
            MeterTimeout,
            MoveCommand,
            NoPrompt,
            NotTransmitting,
            Readings,
            Resume,
        ];

    public static Option[] All =>
        [OverTheAir, .. OfMeasuring, FromReadings, Plot, CommonOptions.Config, CommonOptions.Set];

    private static Option<string?> Frequencies { get; } =
        new("--frequencies", "--frequency")
        {
            Description = "As 9GHz,10GHz or FROM:TO:STEP; the design's by default. Several give delays too.",
            HelpName = "LIST",
        };

    private static NumberOption ReadingsPerChannel { get; } =
        new("--readings-per-channel", AirPlan.LeastReadingsPerChannel, AirPlan.MostReadingsPerChannel)
        {
            Description = $"For each source and frequency; {AirPlan.UsualReadingsPerChannel} by default.",
        };

    private static Option<string?> MeterCommand { get; } =
        new("--meter-command") { Description = "A shell command that prints a level in dB.", HelpName = "CMD" };

    private static Option<string?> MeterScpi { get; } =
        new("--meter-scpi")
        {
            Description = $"An instrument that speaks SCPI over TCP. The port is {ScpiMeter.UsualPort} by default.",
            HelpName = "HOST[:PORT]",
        };

    private static Option<string[]> MeterSetUp { get; } =
        new("--meter-setup")
        {
            Description =
                "A SCPI line for each change of source or frequency, such as 'FREQ {frequencyHz}'. May be repeated.",
            HelpName = "LINE",
        };

    private static Option<string?> MeterQuery { get; } =
        new("--meter-query")
        {
            Description = $"The SCPI line that asks for a new level; {ScpiMeter.UsualQuery} by default.",
            HelpName = "LINE",
        };

    private static Option<string?> MeterMqtt { get; } =
        new("--meter-mqtt") { Description = "A meter that answers TOPIC/request on TOPIC/reply.", HelpName = "TOPIC" };

    public static TimeSpan SettlingOf(ParseResult parsed) =>
        TimeSpan.FromMilliseconds(parsed.GetValue(Settle) ?? UsualSettlingMs);

    public static TimeSpan MeterTimeoutOf(ParseResult parsed) =>
        TimeSpan.FromSeconds(parsed.GetValue(MeterTimeout) ?? UsualMeterTimeoutS);

    public static AirPlan ReadPlan(ParseResult parsed, double designHz)
    {
        var sources = SourceOptions.Read(parsed);
        if (sources.Length == 0)
            throw new InputException("Say where the source stands: --theta and --phi, or --source-position X,Y,Z.");

        double[] frequenciesHz = parsed.GetValue(Frequencies) is { } list
            ? [.. ListFlags.Frequencies(Frequencies.Name, list).Distinct().Order()]
            : [designHz];
        if (sources.Length * frequenciesHz.Length > MostStages)
            throw new InputException($"Sources times frequencies may be at most {MostStages}. Give fewer.");
        return new AirPlan(
            sources,
            frequenciesHz,
            (int?)parsed.GetValue(ReadingsPerChannel) ?? AirPlan.UsualReadingsPerChannel
        );
    }

    /// <param name="requester">The connection to the broker, which has not been started.</param>
    public static IMeter CreateMeter(ParseResult parsed, Requester requester)
    {
        Option[] kinds = [MeterCommand, MeterScpi, MeterMqtt];
        if (kinds.Count(parsed.IsGiven) != 1)
            throw new InputException("Give exactly one of --meter-command, --meter-scpi and --meter-mqtt.");
        if (parsed.GetValue(MeterScpi) is { } address)
            return CreateScpiMeter(parsed, address);
        if (parsed.IsGiven(MeterSetUp) || parsed.IsGiven(MeterQuery))
            throw new InputException("--meter-setup and --meter-query go with --meter-scpi. Remove them.");

        return parsed.GetValue(MeterMqtt) is { } topic
            ? new MqttMeter(requester, MqttMeter.Checked(MeterMqtt.Name, topic))
            : new CommandMeter(parsed.GetValue(MeterCommand)!);
    }

    private static ScpiMeter CreateScpiMeter(ParseResult parsed, string address)
    {
        if (
            !Uri.TryCreate($"tcp://{address}", UriKind.Absolute, out var uri)
            || uri.PathAndQuery != "/"
            || uri.Port == 0
        )
        {
            throw new InputException(
                "--meter-scpi takes a host and perhaps a port, such as analyser.local:5025, "
                    + $"not {Spelling.Quote(address)}."
            );
        }

        var query = parsed.GetValue(MeterQuery) ?? ScpiMeter.UsualQuery;
        if (!query.Contains('?', StringComparison.Ordinal))
            throw new InputException("--meter-query must ask something, so it needs a question mark, as in READ?.");
        return new ScpiMeter(
            uri.IdnHost,
            uri.Port < 0 ? ScpiMeter.UsualPort : uri.Port,
            parsed.GetValue(MeterSetUp) ?? [],
            query
        );
    }
}
