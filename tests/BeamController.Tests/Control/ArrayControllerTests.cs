using System.Collections.Concurrent;

namespace BeamController.Tests.Control;

/// <summary>Uses the controller as a program that embeds it does, on the real clock.</summary>
public class ArrayControllerTests
{
    private const byte HelloFrame = 0x01;
    private const byte WordsFrame = 0x02;
    private const byte PingFrame = 0x04;
    private const byte AcknowledgementFrame = 0x80;

    private static readonly ArrayDesign Line = ArrayFile.Read("aperiodic-27");
    private static readonly HardwareProfile Profile = ProfileFile.Read("generic-6bit-attenuator");

    [Fact]
    public async Task A_command_is_applied_and_its_words_point_where_it_asked()
    {
        await using var controller = ArrayController.Start(Line, Profile, FrontEndConnection.Simulator());
        Assert.Null(controller.ConfirmedField());

        var result = await controller.SubmitAsync(BeamCommand.AtAngle(-25) with { Id = "first \"one\"" });

        Assert.Equal((CommandStatus.Applied, "first \"one\""), (result.Status, result.Id));
        Assert.Equal(-25, PatternMetrics.FindPeak(controller.ConfirmedField()).AngleDeg, 0.1);
        var state = controller.State;
        Assert.Equal((BeamMode.Fixed, true, "first \"one\""), (state.Mode, state.IsLive, state.CommandId));
        Assert.Equal(-25, state.Direction.Value.AngleDeg, 1e-9);
        Assert.Equal(LinkStatus.Up, state.Link.Status);
    }

    [Fact]
    public async Task Limits_and_poses_hold_for_typed_and_JSON_commands()
    {
        var options = new ControllerOptions { MaxScanDeg = 50, KeepOut = [new("mast", 80, 100, 60, 70)] };
        await using var controller = ArrayController.Start(Line, Profile, FrontEndConnection.Simulator(), options);

        var inSector = await controller.SubmitAsync(BeamCommand.AtAngle(25));
        var tooWide = await controller.SubmitJsonAsync("""{"id": 7, "angleDeg": 55}"""u8);
        await controller.SubmitAsync(BeamCommand.AtBearing(0, 90));
        controller.UpdatePose(position: null, new Attitude(0, 0, RollDeg: 10));
        await Wait.UntilAsync(() => controller.State.Direction?.ThetaDeg > 1, () => "the beam to follow the pose");

        Assert.Equal("keep-out", inSector.Error.Code);
        Assert.Equal(("7", "past-scan-limit"), (tooWide.Id, tooWide.Error.Code));
        Assert.Equal(-10, PatternMetrics.FindPeak(controller.ConfirmedField()).AngleDeg, 0.1);
        Assert.Contains(controller.Warnings, warning => warning.Contains("fan"));
        Assert.Throws<InputException>(() => controller.UpdatePose(null, new Attitude(double.NaN, 0, 0)));
    }

    [Fact]
    public async Task Stopping_fails_what_waits_and_all_that_follows()
    {
        var controller = ArrayController.Start(Line, Profile, FrontEndConnection.Simulator());
        var inAnHour = DateTimeOffset.UtcNow.AddHours(1);
        var timed = controller.SubmitAsync(BeamCommand.AtAngle(5) with { ApplyAt = inAnHour });

        await controller.DisposeAsync();

        var timedResult = await timed;
        Assert.Equal("stopping", timedResult.Error.Code);
        var laterResult = await controller.SubmitAsync(BeamCommand.AtAngle(5));
        Assert.Equal("stopping", laterResult.Error.Code);
    }

    [Fact]
    public async Task A_link_of_the_users_own_carries_the_frames_and_is_closed()
    {
        var link = new AcknowledgingLink();
        var controller = ArrayController.Start(Line, Profile, FrontEndConnection.Through(link));

        var result = await controller.SubmitAsync(BeamCommand.AtAngle(10));
        await controller.DisposeAsync();

        // A hello comes first, then the gain words and the phase words.
        Assert.Equal(CommandStatus.Applied, result.Status);
        Assert.Equal([HelloFrame, WordsFrame, WordsFrame], link.FrameTypes.Where(type => type != PingFrame));
        Assert.True(link.IsDisposed);
    }

    [Fact]
    public async Task A_link_that_throws_stops_the_controller_and_its_exception_is_kept()
    {
        var link = new AcknowledgingLink();
        await using var controller = ArrayController.Start(Line, Profile, FrontEndConnection.Through(link));
        link.Fault = new InvalidOperationException("A bug.");

        var result = await controller.SubmitAsync(BeamCommand.AtAngle(10));

        Assert.Equal(CommandStatus.Failed, result.Status);
        Assert.Same(link.Fault, controller.Fault);
        Assert.Contains("Fault", result.Error.Message);
        Assert.False(controller.State.IsLive);
    }

    [Fact]
    public async Task A_link_serves_one_controller()
    {
        var connection = FrontEndConnection.Through(new AcknowledgingLink());
        await using var first = ArrayController.Start(Line, Profile, connection);

        Assert.Throws<InvalidOperationException>(() => ArrayController.Start(Line, Profile, connection));
    }

    [Fact]
    public void A_park_in_a_sector_is_warned_of_unless_the_platform_moves()
    {
        var limits = new SteeringLimits { KeepOut = [new KeepOutSector("overhead", 0, 360, 80, 90)] };
        var planner = new BeamPlanner(new SteeringTables(Line, Profile), limits);
        bool Warns(bool expectsPose)
        {
            List<string> warnings = [];
            SetUpChecks.Run(planner, new LoopOptions { Platform = new() { ExpectsPose = expectsPose } }, warnings.Add);
            return warnings.Exists(warning => warning.Contains("cannot park at the pose"));
        }

        Assert.True(Warns(expectsPose: false));
        Assert.False(Warns(expectsPose: true));
    }

    [Fact]
    public async Task A_park_that_can_never_be_formed_and_a_pose_that_has_not_come_are_warned_of()
    {
        var options = new ControllerOptions
        {
            MaxScanDeg = 30,
            ParkDirection = Direction.FromAngleDeg(70),
            PoseTimeout = TimeSpan.FromHours(1),
        };
        await using var controller = ArrayController.Start(Line, Profile, FrontEndConnection.Simulator(), options);

        Assert.Contains(controller.Warnings, warning => warning.Contains("never park"));
        Assert.True(controller.State.IsPoseStale);
        controller.UpdatePose(position: null, new Attitude(1, 0, 0));
        Assert.False(controller.State.IsPoseStale);
    }

    [Fact]
    public async Task A_lines_stored_set_is_kept_out_where_a_command_to_its_angle_is()
    {
        var design = ArrayFile.Read("multi-frequency-linear-40");
        var options = new ControllerOptions { KeepOut = [new("mast", 80, 100, 30, 50)] };
        await using var controller = ArrayController.Start(design, Profile, FrontEndConnection.Simulator(), options);

        var result = await controller.SubmitAsync(BeamCommand.Stored("coast") with { FrequencyHz = 9e9 });

        Assert.Equal("keep-out", result.Error.Code);
    }

    [Theory]
    [InlineData(double.NaN, 0)]
    [InlineData(0, double.NegativeInfinity)]
    public void A_calibration_made_in_code_must_have_finite_numbers(double phaseDeg, double gainDb)
    {
        PortError[] ports = [new([0], [0]), new([phaseDeg], [gainDb])];

        var refusal = Assert.Throws<InputException>(() => new Calibration("bench", [], ports));

        Assert.Contains("port 1", refusal.Message);
    }

    [Fact]
    public async Task An_absent_serial_port_fails_a_command_and_is_named()
    {
        var connection = FrontEndConnection.Serial(Path.Combine(Path.GetTempPath(), "no-such-port"));
        await using var controller = ArrayController.Start(Line, Profile, connection);

        var result = await controller.SubmitAsync(BeamCommand.AtAngle(10));

        Assert.Equal((CommandStatus.Failed, "link-down"), (result.Status, result.Error.Code));
        Assert.Equal(LinkStatus.Down, controller.State.Link.Status);
    }

    [Fact]
    public void Options_that_cannot_be_meant_are_refused_by_name()
    {
        (ControllerOptions Options, string Name)[] cases =
        [
            (new() { MaxScanDeg = double.NaN }, "MaxScanDeg"),
            (new() { KeepOut = [new("mast", double.NaN, 10)] }, "KeepOut[0]"),
            (new() { KeepOut = [new("mast", 0, 10, 40, 20)] }, "KeepOut[0]"),
            (new() { OnSilence = SafetyAction.Mute }, "SilenceTimeout"),
            (new() { AckTimeout = TimeSpan.Zero }, "AckTimeout"),
            (new() { Mount = new Attitude(0, 400, 0) }, "Mount"),
            (new() { ParkDirection = default }, "ParkDirection"),
        ];
        foreach (var (options, name) in cases)
        {
            var refusal = Assert.Throws<InputException>(() =>
                ArrayController.Start(Line, Profile, FrontEndConnection.Simulator(), options)
            );
            Assert.Contains(name, refusal.Message);
        }
    }

    /// <summary>Answers every frame with "done", as the contract describes it.</summary>
    private sealed class AcknowledgingLink : IFrontEndLink
    {
        private ILinkListener _listener;

        public string Description => "a test link";

        public ConcurrentQueue<byte> FrameTypes { get; } = new();

        public Exception Fault { get; set; }

        public bool IsDisposed { get; private set; }

        public void Start(ILinkListener listener)
        {
            _listener = listener;
            listener.OnOpened();
        }

        public void Send(ReadOnlySpan<byte> frame)
        {
            if (Fault is not null)
                throw Fault;

            FrameTypes.Enqueue(frame[0]);
            _listener.OnFrame(Board.Sealed(AcknowledgementFrame, frame[1], frame[2], 0, 0xFF, 0x00));
        }

        public void Dispose() => IsDisposed = true;
    }
}
