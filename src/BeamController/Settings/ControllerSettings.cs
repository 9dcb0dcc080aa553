using System.ComponentModel.DataAnnotations;
using BeamController.Formats;
using BeamController.Hardware;

namespace BeamController.Settings;

internal sealed class ControllerSettings
{
    [TopicLevel]
    public string Id { get; set; } = "array1";

    [TopicLevel]
    public List<string> Groups { get; set; } = [];

    [FilePath(ShippedKind.Array)]
    public string? Array { get; set; }

    [FilePath(ShippedKind.Profile)]
    public string? Profile { get; set; }

    [FilePath]
    public string? Calibration { get; set; }

    public Quantiser Quantiser { get; set; }

    [Range(0, 65534)]
    public List<int> FailedElements { get; set; } = [];

    [Range(0.0, 180)]
    public double? MaxScanDeg { get; set; }

    [Range(1e5, 1e15)]
    public double? MinFrequencyHz { get; set; }

    [Range(1e5, 1e15)]
    public double? MaxFrequencyHz { get; set; }

    [Range(0.0, 180)]
    public double? DirectionToleranceDeg { get; set; }

    public string ArrayPath => Array ?? Shipped.Arrays.Find("aperiodic-27");

    public string ProfilePath => Profile ?? Shipped.Profiles.Find("generic-6bit");

    /// <summary>Takes what the command line gave.</summary>
    public void Override(string? array, string? profile, string? calibration = null)
    {
        Calibration = calibration ?? Calibration;
        Array = array is null ? Array : Shipped.Arrays.Find(array);
        Profile = profile is null ? Profile : Shipped.Profiles.Find(profile);
    }
}
