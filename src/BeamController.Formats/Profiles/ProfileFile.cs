using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Formats;

/// <summary>Reads a hardware profile.</summary>
public static class ProfileFile
{
    public const int FormatVersion = 1;

    /// <exception cref="InputException">The message names the file, the line, the field and the remedy.</exception>
    public static HardwareProfile Read(string path) => Read(JsonFile.Read(path));

    internal static HardwareProfile Read(JsonField root)
    {
        if ((root.Optional("layout") ?? root.Optional("elements")) is not null)
            throw root.Error("this is an array file. Give a hardware profile here.");
        root.Allowing("$schema", "formatVersion", "name", "description", "phase", "gain", "band", "wire").RequireFormatVersion(FormatVersion);
        root["wire"].Allowing("format")["format"].Choice("words");
        return new HardwareProfile(root["name"].String(), ReadPhase(root["phase"]))
        {
            Gain = root.Optional("gain") is { } gain ? ReadGain(gain) : null,
            Band = root.Optional("band") is { } band ? ReadBand(band) : null,
        };
    }

    private static BinaryPhaseShifter ReadPhase(JsonField phase)
    {
        phase["kind"].Choice("binary");
        phase.Allowing("kind", "bits", "sense");
        return new BinaryPhaseShifter(phase["bits"].Integer(1, PhaseShifter.MaxBits), phase["sense"].Choice<PhaseSense>());
    }

    private static StepAttenuator ReadGain(JsonField gain)
    {
        gain["kind"].Choice("attenuator");
        gain.Allowing("kind", "bits", "stepDb");
        return new StepAttenuator(gain["bits"].Integer(1, PhaseShifter.MaxBits), gain["stepDb"].Positive(100));
    }

    private static FrequencyBand ReadBand(JsonField band)
    {
        var minHz = band.Allowing("minHz", "maxHz")["minHz"].Frequency();
        return new FrequencyBand(minHz, band["maxHz"].Number(minHz));
    }
}
