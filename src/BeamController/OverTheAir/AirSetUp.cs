using System.Text.Json.Nodes;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Cli;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Settings;

namespace BeamController.OverTheAir;

/// <summary>Holds the files that the settings name, which must be those of the running controller.</summary>
/// <param name="Loaded">The calibration that the settings name, against which the new one is held.</param>
internal sealed record AirSetUp(AppSettings Settings, ArrayDesign Design, HardwareProfile Profile, Calibration? Loaded)
{
    public static AirSetUp Read(AppSettings settings)
    {
        var controller = settings.Controller;
        var design = ArrayFile.Load(controller.ArrayPath, new DesignOptions { Warn = Terminal.Warn }).Design;

        // The settings may already name the file that is about to be written.
        var loaded = controller.Calibration is { } path && File.Exists(path) ? CalibrationFile.Read(path) : null;
        return new AirSetUp(
            settings,
            design,
            ProfileFile.Read(controller.ProfilePath),
            loaded?.Ports.Count == design.Array.PortCount ? loaded : null
        );
    }

    public ProbeBoard BoardWithout(int[] elementsOff) => new(Design.WithFailed(elementsOff), Profile);

    /// <summary>
    /// Refuses a controller that runs on other files, since the probes would be made for the wrong board.
    /// </summary>
    public void RequireSameAs(JsonObject info, JsonObject state)
    {
        var channels = (int?)info["array"]?["channels"];
        var profile = info["profile"]?["name"]?.ToString() ?? "";
        if (
            channels != Design.Array.PortCount
            || profile != Profile.Name
            || (double?)info["array"]?["frequencyHz"] != Design.FrequencyHz
        )
        {
            throw new InputException(
                $"The controller runs {channels} channels of {Spelling.Quote(profile)}, "
                    + "with another array or profile than these settings give: "
                    + $"{Design.Array.PortCount} channels of {Spelling.Quote(Profile.Name)} at "
                    + $"{Units.FormatFrequency(Design.FrequencyHz)}. Give its own --config and --set."
            );
        }

        if (state["calibration"]?["checksum"]?.ToString() != Loaded?.Checksum)
        {
            Terminal.Warn(
                "The controller has another calibration than these settings name. "
                    + "The beam before is formed with that of the settings."
            );
        }
    }

    /// <summary>Refuses frequencies that the controller would reject.</summary>
    public static void RequireInBand(JsonObject info, AirPlan plan)
    {
        var band = new FrequencyBand((double)info["band"]!["minHz"]!, (double)info["band"]!["maxHz"]!);
        if (Array.FindAll(plan.FrequenciesHz, frequencyHz => !band.Contains(frequencyHz)) is [var outsideHz, ..])
        {
            throw new InputException(
                $"{Units.FormatFrequency(outsideHz)} is outside the controller's band, {band}. A loaded "
                    + "calibration of several frequencies narrows that band too. Take it out of the "
                    + "settings and reload, or choose other --frequencies."
            );
        }
    }

    /// <summary>Refuses a plan that the hardware or the sources cannot carry out, before anything is sent.</summary>
    public void RequireFeasible(ProbeBoard board, AirPlan plan)
    {
        var band = board.Model.Band;
        if (
            Array.FindAll(plan.FrequenciesHz, frequencyHz => band?.Contains(frequencyHz) == false)
            is [var outsideHz, ..]
        )
        {
            throw new InputException(
                $"{Units.FormatFrequency(outsideHz)} is outside the hardware's band, {band}. "
                    + "Choose other --frequencies."
            );
        }

        var wavelengthM = Units.WavelengthM(plan.FrequenciesHz[0]);
        foreach (var source in plan.Sources)
        {
            if (Design.Layout.IsFlat && source.Direction.W < 0)
                throw new InputException($"The source at {source} stands behind this flat array. Put it toward +z.");
            if (
                source.PositionM is { } at
                && Design.Layout.Positions.Any(position => (position - at).Length < wavelengthM)
            )
            {
                throw new InputException(
                    $"The source at {source} is within a wavelength of an element. Move it further away, "
                        + "or check the unit."
                );
            }
        }

        AirSurvey.RequireAllSeen(board, plan);
    }
}
