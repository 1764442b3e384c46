namespace AifStream.Detection;

/// <summary>What becomes of a record that lacks a value.</summary>
public enum GapPolicy
{
    /// <summary>The record is rejected.</summary>
    DeadLetter,

    /// <summary>The gap takes the window's median, or a category's commonest value.</summary>
    Median,

    /// <summary>The gap takes the last value that its key had.</summary>
    Last,
}
