using System.ComponentModel.DataAnnotations;

namespace BeamController.Settings;

internal sealed class MqttSettings
{
    public bool Embedded { get; set; } = true;

    public string Host { get; set; } = "127.0.0.1";

    [Range(1, 65535)]
    public int Port { get; set; } = 1883;

    [RegularExpression(@"(?i)auto|5|3\.1\.1", ErrorMessage = "must be auto, 5 or 3.1.1.")]
    public string Protocol { get; set; } = "auto";

    [Range(10, 60_000)]
    public int StateIntervalMs { get; set; } = 100;

    [Range(0, 3_600_000)]
    public int DuplicateWindowMs { get; set; } = 60_000;

    public string Address => $"{Host}:{Port}";
}
