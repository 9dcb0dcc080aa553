using BeamController.Arrays;

namespace BeamController.Hardware;

/// <summary>
/// Maps the array's ports to the front end's channels, which are those of its chips, one chip after another.
/// </summary>
internal sealed class ChannelMap
{
    private const int Unused = -1;

    private readonly HardwareProfile _profile;
    private readonly int[] _portOfChannel;

    // Where the channels are ports in a row, this is the first of them, and words are copied in one go.
    private readonly int? _firstStraightPort;

    public ChannelMap(HardwareProfile profile, int ports)
        : this(profile, profile.Wiring ?? WireInOrder(profile.Wire as SpiWire, ports))
    {
        // The profile's reader has refused gaps and doubles, so the count shows whether each port is wired once.
        var wiredPorts = _portOfChannel.Count(port => port != Unused);
        if (wiredPorts != ports)
        {
            throw new InputException(
                $"The wiring of {Spelling.Quote(profile.Name)} "
                    + Invariant($"connects {wiredPorts} ports, but the array has {ports}. ")
                    + "Use this board's own array file, or correct the wiring."
            );
        }
    }

    private ChannelMap(HardwareProfile profile, IReadOnlyList<Chip> chips)
    {
        _profile = profile;
        Chips = chips;
        _portOfChannel = [.. Chips.SelectMany(chip => chip.Ports).Select(port => port ?? Unused)];

        var firstPort = Math.Max(0, _portOfChannel[0]);
        var isStraight = _portOfChannel.SequenceEqual(Enumerable.Range(firstPort, Channels));
        _firstStraightPort = isStraight ? firstPort : null;
    }

    public IReadOnlyList<Chip> Chips { get; }

    public int Channels => _portOfChannel.Length;

    /// <summary>Returns a channel's port, or null if it is not used.</summary>
    public int? PortOf(int channel) => _portOfChannel[channel] == Unused ? null : _portOfChannel[channel];

    /// <summary>
    /// Returns the map of a front end that has some of the channels, and numbers them and its selects from 0.
    /// </summary>
    /// <exception cref="InputException">The range cuts through a chip on SPI.</exception>
    public ChannelMap Part(ChannelRange range)
    {
        if (range.Count == Channels)
            return this;

        if (_profile.Wire is not SpiWire spi)
        {
            var ports = Enumerable.Range(range.First, range.Count).Select(PortOf);
            return new ChannelMap(_profile, [new Chip(Select: 0, Address: 0, [.. ports])]);
        }

        var (firstChip, channelsBefore) = Math.DivRem(range.First, spi.ChannelsPerChip);
        var (chipCount, channelsOver) = Math.DivRem(range.Count, spi.ChannelsPerChip);
        if (channelsBefore != 0 || channelsOver != 0)
        {
            throw new InputException(
                Invariant($"A part has {range.Count} channels, but a chip of {Spelling.Quote(_profile.Name)} ")
                    + Invariant($"has {spi.ChannelsPerChip}. Give each part whole chips.")
            );
        }

        var chips = Chips.Skip(firstChip).Take(chipCount).ToArray();
        if (_profile.Wiring is null)
        {
            var places = WireInOrder(spi, range.Count);
            return new ChannelMap(_profile, [.. places.Zip(chips, (place, chip) => place with { Ports = chip.Ports })]);
        }

        var lowestSelect = chips.Min(chip => chip.Select);
        return new ChannelMap(_profile, [.. chips.Select(chip => chip with { Select = chip.Select - lowestSelect })]);
    }

    /// <summary>Creates words in channel order, which leave unused channels as quiet as the hardware allows.</summary>
    public BeamWords CreateWords()
    {
        var words = new BeamWords(Channels, hasGain: _profile.Gain is not null);
        Silence(words);
        return words;
    }

    /// <summary>Switches every channel off, or else sets it to its first state and its lowest gain.</summary>
    public void Silence(BeamWords words)
    {
        words.Phase.Fill(_profile.Phase.OffWord ?? _profile.Phase.WordOf(0));
        words.Gain.Fill(_profile.Gain?.NearestWord(0) ?? 0);
    }

    /// <summary>Copies words from port order to channel order, and leaves the unused channels as they are.</summary>
    /// <returns>Whether any gain word has changed.</returns>
    public bool ToChannels(BeamWords ports, BeamWords channels)
    {
        channels.Origin = ports.Origin;
        Gather(ports.Phase, channels.Phase);
        return Gather(ports.Gain, channels.Gain);
    }

    /// <summary>Copies the words of this map's own ports from one set in port order to another.</summary>
    public void CopyOwn(BeamWords from, BeamWords to)
    {
        var own = CreateWords();
        ToChannels(from, own);
        ToPorts(own, to);
    }

    /// <summary>Copies words from channel order to port order.</summary>
    public void ToPorts(BeamWords channels, BeamWords ports)
    {
        for (var channel = 0; channel < Channels; channel++)
        {
            var port = _portOfChannel[channel];
            if (port == Unused)
                continue;

            ports.Phase[port] = channels.Phase[channel];
            if (!ports.Gain.IsEmpty)
                ports.Gain[port] = channels.Gain[channel];
        }
    }

    /// <summary>
    /// Fills chips with the ports in order, and each select with as many chips as have addresses. Without SPI, the
    /// whole front end is one chip.
    /// </summary>
    private static Chip[] WireInOrder(SpiWire? spi, int ports)
    {
        var channelsPerChip = spi?.ChannelsPerChip ?? ports;
        var chipsPerSelect = spi?.Addresses ?? 1;
        var selectsPerChip = spi?.SelectsPerChip ?? 1;

        var chips = new Chip[(ports + channelsPerChip - 1) / channelsPerChip];
        for (var chip = 0; chip < chips.Length; chip++)
        {
            var (group, address) = Math.DivRem(chip, chipsPerSelect);
            var channels = Enumerable.Range(chip * channelsPerChip, channelsPerChip);
            var chipPorts = channels.Select(channel => channel < ports ? channel : (int?)null);
            chips[chip] = new Chip(group * selectsPerChip, address, [.. chipPorts]);
        }

        return chips;
    }

    /// <summary>Copies one bank of words into channel order, and returns whether that changed any.</summary>
    private bool Gather(ReadOnlySpan<ushort> ports, Span<ushort> channels)
    {
        if (_firstStraightPort is { } first && !channels.IsEmpty)
        {
            var own = ports.Slice(first, channels.Length);
            var wereEqual = own.SequenceEqual(channels);
            own.CopyTo(channels);
            return !wereEqual;
        }

        var hasChanged = false;
        for (var channel = 0; channel < channels.Length; channel++)
        {
            var port = _portOfChannel[channel];
            if (port != Unused && channels[channel] != ports[port])
            {
                channels[channel] = ports[port];
                hasChanged = true;
            }
        }

        return hasChanged;
    }
}
