using System.IO.Hashing;

namespace BeamController.Control;

/// <summary>Remembers the fingerprints of the last commands, so that a redelivery does not steer twice.</summary>
internal sealed class RecentCommands(TimeSpan window)
{
    private const int Capacity = 4096;

    private readonly Dictionary<ulong, TimeSpan> _arrivals = new(Capacity + 1);
    private readonly Queue<(ulong Fingerprint, TimeSpan Arrival)> _order = new(Capacity + 1);

    /// <summary>Returns the hash by which a command's redelivery is recognised, or null if none is to be.</summary>
    public static ulong? FingerprintOf(ReadOnlySpan<byte> payload, in SteerCommand command, in Envelope envelope)
    {
        // To mute or park twice does no harm, and an emergency stop may well send the same bytes each time.
        if (command.Aim.Kind is AimKind.Mute or AimKind.Park)
            return null;
        if (envelope.Redelivery == Redelivery.Impossible || payload.Length > CommandParser.MaxBytesOfAnyArray)
            return null;
        return XxHash3.HashToUInt64(payload);
    }

    public bool IsRedelivery(ulong fingerprint, in SteerCommand command, in Envelope envelope, TimeSpan now)
    {
        // Without an id or the transport's word, the same bytes may well be a new command.
        if (command.Id.IsEmpty && envelope.Redelivery != Redelivery.Flagged)
            return false;
        return _arrivals.TryGetValue(fingerprint, out var arrival) && now - arrival < window;
    }

    public void Add(ulong fingerprint, TimeSpan now)
    {
        _arrivals[fingerprint] = now;
        _order.Enqueue((fingerprint, now));
        if (_order.Count <= Capacity)
            return;

        // The oldest entry's command may have come again since, and is then remembered by its later arrival.
        var oldest = _order.Dequeue();
        if (_arrivals.GetValueOrDefault(oldest.Fingerprint) == oldest.Arrival)
            _arrivals.Remove(oldest.Fingerprint);
    }

    public void Forget(ulong fingerprint) => _arrivals.Remove(fingerprint);
}
