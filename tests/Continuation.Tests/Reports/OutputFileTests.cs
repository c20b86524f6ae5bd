using Continuation.Reports;

namespace Continuation.Tests;

public class OutputFileTests
{
    [Fact]
    public void A_write_that_fails_leaves_the_old_file_and_nothing_else()
    {
        using ScratchFolder folder = new();
        folder.Write("result", "old");
        OutputFile file = new("result", stream =>
        {
            stream.Write("half"u8);
            throw new IOException("The disk is full.");
        });

        Assert.Throws<IOException>(() => file.Save(folder.Root));
        Assert.Equal(["result"], folder.Files);
        Assert.Equal("old", folder.Read("result"));
    }
}
