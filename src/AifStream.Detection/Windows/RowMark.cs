using System.Runtime.InteropServices;

namespace AifStream.Detection;

/// <summary>What training needs to know of a row besides its values. Snapshots hold these bytes as they are.</summary>
/// <param name="Standing">How the live model judged it.</param>
/// <param name="Smoothed">How far its smoothed score lay above the typical score; NaN if that is not known.</param>
/// <param name="SmoothingWeight">Its weight in its key's smoothed score.</param>
/// <param name="KeyHash">Tells the keys apart when scores are smoothed afresh.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct RowMark(Standing Standing, float Smoothed, float SmoothingWeight, uint KeyHash);
