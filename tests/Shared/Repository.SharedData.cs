namespace AifStream.Tests;

internal static partial class Repository
{
    /// <summary>A file or folder of the public labelled data. Skips the calling test where it is missing.</summary>
    public static string SharedData(string relativePath)
    {
        var path = PathOf(Path.Combine("..", "shared", "data", relativePath));
        Assert.SkipUnless(Path.Exists(path), $"The public data set {relativePath} is not in ../shared/data.");
        return path;
    }
}
