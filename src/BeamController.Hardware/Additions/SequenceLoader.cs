using System.Buffers.Binary;

namespace BeamController.Hardware;

/// <summary>Gets a sequence's beams and its list into slots, and keeps them there for as long as it may run.</summary>
internal sealed class SequenceLoader(BeamSlots slots, FramedProtocol protocol, SlotPlan plan, BeamWords ports) : IChore
{
    private readonly HeldBeam _beam = new(slots, protocol);
    private readonly SlotUpload _list = new(SlotKind.List, plan.Steps * sizeof(ushort));

    // This has the slot of each beam that is loaded so far, and each entry holds a pin.
    private readonly List<int> _slotOfBeam = [];
    private IBeamSequence? _wanted;
    private IBeamSequence? _current;

    /// <summary>Gets whether a run frame has left, and nothing is known to have stopped the sequence since.</summary>
    public bool MayBeRunning { get; private set; }

    public int MostSteps => plan.Steps;

    public ChoreUrgency Urgency
    {
        get
        {
            var isWorkLeft = _current is not null && _current == _wanted && !_list.IsLoaded;
            var hasRoom = !_beam.IsOwed || _beam.CanMoveOn;
            return isWorkLeft && hasRoom ? ChoreUrgency.Pressing : ChoreUrgency.None;
        }
    }

    public bool Fits(IBeamSequence sequence) =>
        sequence.Steps.Count <= plan.Steps && sequence.BeamCount <= slots.Count - SlotPlan.ReservedBeams;

    public bool HasLoaded(IBeamSequence sequence) => sequence == _current && _list.IsLoaded;

    /// <summary>
    /// Takes the sequence that is to run next, or null for none. One that does not fit counts as none.
    /// </summary>
    public void Want(IBeamSequence? sequence)
    {
        _wanted = sequence is not null && Fits(sequence) ? sequence : null;
        TakeUpWanted();
    }

    public void NoteStopped()
    {
        MayBeRunning = false;
        TakeUpWanted();
    }

    /// <summary>Writes the frame that starts the loaded sequence.</summary>
    public WrittenPayload WriteRun(int firstStep, Span<byte> payload)
    {
        var dwellUs = (uint)Math.Round(_current!.Dwell?.TotalMicroseconds ?? 0);
        new RunOrder(_current.Loops, _current.Dwell is null, plan.ListSlot, firstStep, dwellUs).Write(payload);
        MayBeRunning = true;
        return new WrittenPayload(FrameType.Run, RunOrder.Bytes);
    }

    public WrittenPayload? Write(Span<byte> payload)
    {
        var sequence = _current!;
        if (_slotOfBeam.Count == sequence.BeamCount)
        {
            if (!_list.IsUnderWay)
                BeginList(sequence);
            return _list.WriteNext(payload);
        }

        WrittenPayload? written = null;
        if (_beam.IsOwed)
        {
            written = _beam.WriteNext(payload);
        }
        else
        {
            sequence.WriteWords(_slotOfBeam.Count, ports);
            _beam.Want(ports);

            // Beams that the slots hold already need no frame, and all of them would be searched in one go.
            if (sequence.IsSearched && _beam.Slot is not null)
                written = new WrittenPayload(FrameType.Ping, 0);
        }

        KeepBeamIfLoaded();
        return written;
    }

    public void OnDone()
    {
        _list.OnDone();
        _beam.OnDone();
        KeepBeamIfLoaded();
    }

    private void KeepBeamIfLoaded()
    {
        if (_beam.Slot is not { } slot)
            return;

        slots.Pin(slot);
        slots.NoteUse(slot);
        _slotOfBeam.Add(slot);
        _beam.Release();
    }

    private void BeginList(IBeamSequence sequence)
    {
        var steps = sequence.Steps;
        for (var step = 0; step < steps.Count; step++)
        {
            var slot = (ushort)_slotOfBeam[steps[step]];
            BinaryPrimitives.WriteUInt16LittleEndian(_list.Room[(sizeof(ushort) * step)..], slot);
        }
        _list.Begin(plan.ListSlot, sizeof(ushort) * steps.Count);
    }

    private void TakeUpWanted()
    {
        if (_wanted == _current || MayBeRunning)
            return;

        foreach (var slot in _slotOfBeam)
            slots.Unpin(slot);
        _slotOfBeam.Clear();
        _beam.Release();
        _list.Cancel();
        _current = _wanted;
    }
}
