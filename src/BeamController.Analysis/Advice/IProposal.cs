using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Analysis;

/// <summary>An array that meets a specification.</summary>
internal interface IProposal
{
    /// <summary>Gets the family's name, as files and reports spell it.</summary>
    string Family { get; }

    /// <summary>Gets what tells the array from others of its family, or null where there is nothing to say.</summary>
    string? Details { get; }

    /// <summary>Gets the design on which the figures are measured. The array file gives the same one.</summary>
    ArrayDesign Design { get; }

    /// <summary>Returns the array file that gives <see cref="Design"/>, in UTF-8.</summary>
    byte[] ToFile();

    /// <summary>Returns the highest side lobe of the ideal weights over the scan, or null where none shows.</summary>
    double? SideLobeLevelDb();

    /// <summary>
    /// Returns the highest side lobe of the rounded words over the scan. It is 0 dB where the hardware cannot reach an
    /// angle.
    /// </summary>
    double WordsSideLobeLevelDb(HardwareProfile profile);
}
