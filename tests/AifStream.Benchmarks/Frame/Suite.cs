namespace AifStream.Benchmarks;

/// <summary>Some measurements that run together and fill one table.</summary>
internal sealed record Suite(string Group, string Name, Func<Bench, Task> Run);
