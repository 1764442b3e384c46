namespace AifStream.Tests;

/// <summary>Finds files in and beside the checkout that the tests were built from.</summary>
internal static class Repository
{
    private static readonly Lazy<string> Root = new(FindRoot);

    public static string PathOf(string relativePath) => Path.GetFullPath(Path.Combine(Root.Value, relativePath));

    /// <summary>A file or folder of the public labelled data. Skips the calling test where it is missing.</summary>
    public static string SharedData(string relativePath)
    {
        var path = PathOf(Path.Combine("..", "shared", "data", relativePath));
        Assert.SkipUnless(Path.Exists(path), $"The public data set {relativePath} is not in ../shared/data.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "AifStream.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests run outside a checkout.");
        }

        return folder.FullName;
    }
}
