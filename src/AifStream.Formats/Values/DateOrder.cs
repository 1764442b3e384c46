namespace AifStream.Formats;

/// <summary>How to read a date that starts with neither a four-digit year nor a month's name.</summary>
public enum DateOrder
{
    /// <summary>What a file shows. Otherwise such a date is refused.</summary>
    Auto,

    /// <summary>01/02/26 is the first of February.</summary>
    DayFirst,

    /// <summary>01/02/26 is the second of January.</summary>
    MonthFirst,

    /// <summary>26/02/01 is the first of February.</summary>
    YearFirst,
}
