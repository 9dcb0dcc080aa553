using BeamController.Arrays;

namespace BeamController.Analysis;

/// <summary>Holds all that a calibration has gathered so far.</summary>
/// <param name="Board">The <see cref="ProbeBoard.Fingerprint"/> of the board that was probed.</param>
/// <param name="FoundBeam">The command that gives the array the beam that it had before the first probe.</param>
internal sealed record SavedReadings(
    string Board,
    int[] ElementsOff,
    AirPlan Plan,
    string? FoundBeam,
    List<AirReading> Readings
)
{
    /// <summary>No meter's level lies further from zero than this.</summary>
    public const double MostLevelDb = 400;

    public List<AirReading> OfStage(int stage) => Readings.FindAll(reading => reading.Stage == stage);

    /// <summary>Refuses readings that were taken on another board.</summary>
    public void RequireFrom(ProbeBoard board, string path)
    {
        if (Board != board.Fingerprint || Readings.Exists(reading => reading.PhaseWords.Length != board.Ports))
        {
            throw new InputException(
                $"{path} was taken with another array or wiring ({Spelling.Printable(Board)}) than the "
                    + $"settings give ({board.Fingerprint}). "
                    + "Use the files of that time, or measure again."
            );
        }
    }
}
