namespace AifStream.Formats;

/// <summary>What a timestamp that is a number counts.</summary>
public enum TimestampUnit
{
    /// <summary>Whichever of the four units since 1970 gives a time before the year 5138.</summary>
    Auto,

    /// <summary>Seconds since 1970.</summary>
    Seconds,

    /// <summary>Milliseconds since 1970.</summary>
    Milliseconds,

    /// <summary>Microseconds since 1970.</summary>
    Microseconds,

    /// <summary>Nanoseconds since 1970.</summary>
    Nanoseconds,

    /// <summary>Days since 30 December 1899, as spreadsheets store dates.</summary>
    SpreadsheetDays,
}
