namespace AifStream.Detection;

/// <summary>Where a detector's state came from.</summary>
public enum DetectorOrigin
{
    /// <summary>It started empty.</summary>
    New,

    /// <summary>From a snapshot, whose models fit the settings.</summary>
    Restored,

    /// <summary>
    /// From a snapshot taken under other settings: the window is kept, and the next record gets a new model.
    /// </summary>
    Retrained,
}
