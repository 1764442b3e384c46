namespace AifStream.Integration.Tests.Operating;

/// <summary>A folder that is deleted on disposal.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("aifstream-");

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    /// <summary>Returns the new file's path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
