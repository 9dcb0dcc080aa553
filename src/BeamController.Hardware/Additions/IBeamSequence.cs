namespace BeamController.Hardware;

/// <summary>Represents beams that a device is to form in turn by itself. It never changes.</summary>
internal interface IBeamSequence
{
    /// <summary>Gets how many different beams there are.</summary>
    int BeamCount { get; }

    /// <summary>Gets the number of each step's beam.</summary>
    IReadOnlyList<int> Steps { get; }

    /// <summary>Gets how long each step lasts, or null if it lasts until the next trigger.</summary>
    TimeSpan? Dwell { get; }

    bool Loops { get; }

    /// <summary>Gets whether the words of a beam are searched, which takes about as long as a frame does.</summary>
    bool IsSearched { get; }

    /// <summary>Fills a beam's words, in port order.</summary>
    void WriteWords(int beam, BeamWords words);
}
