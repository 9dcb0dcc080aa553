namespace BeamController.Tests.Hardware;

public class SimulatedFrontEndTests
{
    private readonly SimulatedFrontEnd _device = new(new SteeringTables(new ArrayDesign(Slow.C, ArrayLayout.Linear(2, 0.5), [1, 1]), Repo.Profile("generic-8bit")), 16);

    [Fact]
    public void Until_hello_nothing_is_obeyed()
    {
        Assert.Equal(1, Send(2, 1, Words(latch: true, 1, 2)));
        Assert.Equal(2, Send(1, 2, [2]));
        Assert.Equal(1, Send(3, 3));
        Assert.Null(_device.LiveWords());
    }

    [Fact]
    public void Staged_words_wait_for_the_latch_and_hello_drops_them()
    {
        Send(1, 1, [1]);
        Send(2, 2, Words(latch: false, 64, 0));
        Assert.Null(_device.LiveWords());
        Send(3, 3);
        Assert.Equal(30, _device.Pointing(Slow.C).Value.AngleDeg, 1e-4);

        Send(2, 4, Words(latch: false, 9, 9));
        Send(1, 5, [1]);
        Send(3, 6);
        Assert.Equal([64, 0], _device.LiveWords().Phase.ToArray());
    }

    [Fact]
    public void A_repeated_sequence_is_acknowledged_and_not_applied()
    {
        Send(1, 1, [1]);
        Send(2, 2, Words(latch: true, 1, 2));
        Assert.Equal(0, Send(2, 2, Words(latch: true, 3, 4)));
        Assert.Equal([1, 2], _device.LiveWords().Phase.ToArray());
        Assert.Equal(1, _device.Latches);
    }

    [Theory]
    [InlineData("01000100020008" + "0102")]
    [InlineData("01010000020008" + "0102")]
    [InlineData("01000000020006" + "0102")]
    [InlineData("01000000020008" + "01")]
    [InlineData("0100")]
    public void Words_that_do_not_fit_the_device_are_refused(string payload)
    {
        Send(1, 1, [1]);
        Assert.Equal(2, Send(2, 2, Convert.FromHexString(payload)));
        Assert.Null(_device.LiveWords());
    }

    private static byte[] Words(bool latch, byte first, byte second) => [latch ? (byte)1 : (byte)0, 0, 0, 0, 2, 0, 8, first, second];

    private int Send(byte type, byte sequence, byte[] payload = null)
    {
        var ack = new byte[Frame.AckBytes];
        _device.Answer(Board.Sealed([type, sequence, 0, .. payload ?? []]), ack);
        return ack[3];
    }
}
