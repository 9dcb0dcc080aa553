using System.Globalization;

namespace BeamController.Analysis;

/// <summary>Says what is to be measured: every frequency from every source. Each such pair is a stage.</summary>
/// <param name="ReadingsPerChannel">The most readings of a stage, of every kind, for each port.</param>
internal sealed record AirPlan(AirSource[] Sources, double[] FrequenciesHz, int ReadingsPerChannel)
{
    public const int UsualReadingsPerChannel = 10;

    // With fewer, there are too few readings for the two unknowns of each channel to be found without their phases.
    public const int LeastReadingsPerChannel = 7;
    public const int MostReadingsPerChannel = 100;

    // The beam is also read before and after, and the smallest arrays need this many for their drift and their check.
    private const int BeamReadings = 2;
    private const int LeastReadings = 48;

    /// <summary>Gets the number of stages. They go source by source, since moving that takes longest.</summary>
    public int Stages => Sources.Length * FrequenciesHz.Length;

    public AirSource SourceOf(int stage) => Sources[stage / FrequenciesHz.Length];

    public double FrequencyOf(int stage) => FrequenciesHz[stage % FrequenciesHz.Length];

    public int StageOf(int source, int frequency) => source * FrequenciesHz.Length + frequency;

    public int ReadingsPerStage(int ports) => Math.Max(LeastReadings, ReadingsPerChannel * ports - BeamReadings);

    /// <summary>Returns a text that is the same for two plans that ask for the same readings.</summary>
    public string Describe()
    {
        var sources = string.Join("; ", Sources.Select(source => source.ToString()));
        var frequencies = string.Join(
            ", ",
            FrequenciesHz.Select(hertz => hertz.ToString(CultureInfo.InvariantCulture))
        );
        return Invariant($"sources at {sources}; {frequencies} Hz; {ReadingsPerChannel} readings a channel");
    }
}
