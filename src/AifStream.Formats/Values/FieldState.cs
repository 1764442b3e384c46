namespace AifStream.Formats;

/// <summary>What came of reading one field of a record.</summary>
internal enum FieldState : byte
{
    Missing,
    Present,
    Gap,
    NotNumber,
    NotFinite,
    OtherDecimalMark,
    NotTime,
    NotClock,
    UnsettledDateOrder,
    NotScalar,
    Repeated,
    TooLong,
}
