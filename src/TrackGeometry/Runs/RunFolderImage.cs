namespace TrackGeometry.Runs;

/// <summary>The image file of one frame in a run folder.</summary>
internal static class RunFolderImage
{
    public static Frame Read(string path)
    {
        try
        {
            var image = StbImageSharp.ImageResult.FromMemory(File.ReadAllBytes(path), StbImageSharp.ColorComponents.Grey);
            return new(image.Width, image.Height, image.Data);
        }
        catch (Exception error) when (error is IOException or InvalidOperationException or UnauthorizedAccessException)
        {
            throw new InputException(path, null, $"cannot be read as an image ({error.Message}).", error);
        }
    }

    public static void Write(Frame frame, string path)
    {
        using var file = File.Create(path);
        new StbImageWriteSharp.ImageWriter().WritePng(frame.Pixels, frame.Width, frame.Height, StbImageWriteSharp.ColorComponents.Grey, file);
    }
}
