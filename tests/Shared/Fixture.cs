namespace AifStream.Tests;

/// <summary>Files that a release wrote and that every later one must read. Once committed, one never changes.</summary>
internal static class Fixture
{
    /// <summary>
    /// Reads a fixture. A missing one, as for a new format, is written, and the test fails this once.
    /// </summary>
    public static byte[] Read(string name, Func<byte[]> make)
    {
        var path = Repository.PathOf(Path.Combine("tests", "Fixtures", name));
        if (!File.Exists(path))
        {
            File.WriteAllBytes(path, make());
            Assert.Fail($"{path} was missing. It has been written; commit it.");
        }

        return File.ReadAllBytes(path);
    }
}
