using BeamController.Arrays;

namespace BeamController.Analysis;

/// <summary>Forms the beams of a command that asks for more than the design's plain pencil.</summary>
internal interface IBeamSource
{
    /// <summary>Forms the beam toward a direction. A user's own weights or words are the same for any.</summary>
    /// <exception cref="InputException">The controller would reject this beam.</exception>
    FormedBeam Form(Direction aim, double frequencyHz);
}
