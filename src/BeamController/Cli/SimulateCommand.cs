using System.CommandLine;
using System.Threading.Channels;
using BeamController.Arrays;
using BeamController.Hardware;
using BeamController.Service;
using BeamController.Settings;

namespace BeamController.Cli;

/// <summary><c>beamctl simulate</c> serves a simulated front end, and prints where each latched beam points.</summary>
internal static class SimulateCommand
{
    // Searching a pattern is slower than latching, so a flood is reported by so many of its newest beams.
    private const int MostLatchesWaiting = 16;

    private static readonly Option<string?> Array = CommonOptions.Array();
    private static readonly Option<string?> Profile = CommonOptions.Profile();

    private static readonly Option<bool> OverMqtt = new("--mqtt")
    {
        Description = "Serve on the broker's frontend topics, not on a pseudo-terminal.",
    };

    private static readonly Option<string?> Link = new("--link")
    {
        Description = "Make this path a link to the pseudo-terminal.",
        HelpName = "PATH",
    };

    private static readonly FrequencyOption Frequency = new("--frequency")
    {
        Description = "The frequency at which the pointing is worked out. Default: the design's.",
    };

    private static readonly NumberOption Part = new("--part", least: 0, most: FrontEndParts.Most - 1)
    {
        Description = "Serve only this one of FrontEnd:Parts, counted from 0. Default: all of them.",
    };

    public static Command Create()
    {
        var command = new Command("simulate", "Serve a simulated front end, and print where each latched beam points.")
        {
            CommonOptions.Config,
            CommonOptions.Set,
            Array,
            Profile,
            OverMqtt,
            Link,
            Part,
            Frequency,
        };
        command.Add([
            .. SimulatorOptions.All,
            .. HiddenFaultOptions.All,
            .. SimulatedMeterOptions.All,
            CommonOptions.Json,
        ]);
        command.SetAction((parsed, _) => RunAsync(parsed));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed)
    {
        var settings = CommonOptions.LoadSettings(parsed);
        settings.Controller.Override(parsed.GetValue(Array), parsed.GetValue(Profile));

        // One front end at a place of its own is the whole array's, whatever parts the settings name.
        var namesOnePlace = parsed.GetValue(Link) is not null || parsed.GetValue(Array) is not null;
        if (namesOnePlace && parsed.GetValue(Part) is null)
            settings.FrontEnd.Parts.Clear();

        // The simulator only reads words, so it need not wait for an optimised quantiser's tables.
        settings.Controller.Quantiser = Quantiser.Nearest;
        var tables = Installation.Load(settings, Terminal.Warn).Planner.Tables;
        var places = PlacesOf(parsed, settings, tables);
        var frequencyHz = parsed.GetValue(Frequency) ?? tables.Design.FrequencyHz;
        var seed = parsed.GetValue(SimulatorOptions.Seed);
        var board = HiddenFaultOptions.Read(parsed, tables.Design, seed);
        var meter = SimulatedMeterOptions.CreateMeter(parsed, tables, board, seed);
        var report = new SimulatorReport(tables, frequencyHz, asJson: parsed.GetValue(CommonOptions.Json))
        {
            HasWholeArray = places.Sum(place => place.Channels.Count) == tables.Wiring.Channels,
            Board = meter is not null || HiddenFaultOptions.All.Any(parsed.IsGiven) ? board : null,
        };
        if (meter is not null && !report.HasWholeArray)
            throw new InputException("A meter needs the whole array. Remove --part.");

        var keepNewest = new BoundedChannelOptions(MostLatchesWaiting * places.Count)
        {
            FullMode = BoundedChannelFullMode.DropOldest,
        };
        var latches = Channel.CreateBounded<Latch>(keepNewest);
        using var stop = new StopSignal();
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop.Token);
        var servings = meter is null ? [] : SimulatedMeterOptions.Serve(parsed, meter, settings, report, ending.Token);
        servings.AddRange(places.Select(ServeAsync));

        // However one of them ends, the others and the loop below end with it.
        _ = Task.WhenAny(servings).ContinueWith(_ => latches.Writer.Complete(), TaskScheduler.Default);
        await foreach (var latch in latches.Reader.ReadAllAsync())
        {
            if (!stop.Token.IsCancellationRequested)
                report.PrintLatch(latch.Place, latch.Number, latch.Words);
        }

        await ending.CancelAsync();
        await Task.WhenAll(servings);
        return ExitCodes.Done;

        async Task ServeAsync(SimulatedPlace place)
        {
            var device = SimulatorOptions.CreateDevice(parsed, tables, place.Channels);
            device.Latched += words => meter?.Latch(place.Channels, words);
            device.Latched += words => latches.Writer.TryWrite(new Latch(place, device.Latches, words.Copy()));
            using var link = SimulatorOptions.CreateFaultyLink(parsed, device, place.Part ?? 0);
            await using var trigger = SimulatorOptions.StartTrigger(parsed, device);
            void Announce(string where) => report.Announce(place, where);

            var isText = tables.Profile.Wire.IsText;
            if (place.IsOverMqtt)
                await MqttSimulatorServer.ServeAsync(link, settings, place.Name, Announce, ending.Token);
            else
                await TerminalSimulatorServer.ServeAsync(link, isText, place.Name, Announce, ending.Token);
        }
    }

    private static List<SimulatedPlace> PlacesOf(ParseResult parsed, AppSettings settings, SteeringTables tables)
    {
        var frontEnd = settings.FrontEnd;
        var linkPath = parsed.GetValue(Link);
        var only = (int?)parsed.GetValue(Part);
        if (only >= frontEnd.UsedParts.Count)
            throw new InputException($"--part is {only}, but there are {frontEnd.UsedParts.Count} parts, from 0.");

        var ranges = frontEnd.RangesIn(tables);
        if (frontEnd.UsedParts.Count == 0)
        {
            // The settings decide, unless an option says where to serve.
            var isOverMqtt = parsed.GetValue(OverMqtt) || (frontEnd.Link == LinkKind.Mqtt && linkPath is null);
            return [new SimulatedPlace(Part: null, ranges[0], isOverMqtt, isOverMqtt ? null : linkPath)];
        }

        frontEnd.RequireRunnable();
        SimulatedPlace PlaceOf(PartSettings part, int number)
        {
            var isOverMqtt = linkPath is null && part.IsOverMqtt(frontEnd.Link);
            return new SimulatedPlace(
                number,
                ranges[number],
                isOverMqtt,
                isOverMqtt ? part.Name : linkPath ?? part.SerialPort
            );
        }

        return [.. frontEnd.UsedParts.Select(PlaceOf).Where(place => only is null || place.Part == only)];
    }

    private readonly record struct Latch(SimulatedPlace Place, long Number, BeamWords Words);
}
