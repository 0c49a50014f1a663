// SPDX-License-Identifier: GPL-3.0-or-later
#include "cxx/driver/output_file.h"

#include "cxx/core.h"
#include "cxx/driver/text.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

namespace tanner_cxx
{

namespace fs = std::filesystem;

namespace
{

// Where a chain of symbolic links ends, whether or not a file is there yet.
fs::path follow_links(fs::path path)
{
    constexpr int most_links = 40;
    std::error_code unreadable;
    for (int i = 0; i < most_links && fs::is_symlink(path, unreadable); i++)
        path = path.parent_path() / fs::read_symlink(path);
    return path;
}

} // namespace

void raise_errno(const char *action, const std::string &name)
{
    const int cause = errno;
    throw file_error(
        join("cannot ", action, ' ', name, ": ",
             cause == EPIPE ? "the pipe was closed by its reader" : std::strerror(cause)));
}

output_file::output_file(const std::string &path) : d_name(path)
{
    if (path.empty())
        refuse("the name of the file to write is empty");
    struct stat old {
    };
    const bool exists = stat(path.c_str(), &old) == 0;
    if (path == "-" || path == "/dev/stdout") {
        d_name = "standard output";
        d_descriptor = dup(STDOUT_FILENO);
    } else if (exists && !S_ISREG(old.st_mode)) {
        d_descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    } else if (exists ? access(path.c_str(), W_OK) == 0 : errno == ENOENT) {
        open_draft(path);
        if (exists && d_descriptor >= 0)
            fchmod(d_descriptor, old.st_mode & 0777); // Some file systems have no modes.
    }
    if (d_descriptor < 0)
        raise_errno("write", d_name);
}

void output_file::open_draft(const std::string &path)
{
    const fs::path target = follow_links(path);
    d_target = target;
    for (int attempt = 0;; attempt++) {
        d_draft = target.parent_path() / join(".tanner-", getpid(), '-', attempt);
        d_descriptor = open(d_draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (d_descriptor >= 0 || errno != EEXIST)
            return;
    }
}

output_file::~output_file()
{
    if (d_descriptor >= 0)
        close(d_descriptor);
    if (!d_draft.empty())
        unlink(d_draft.c_str());
}

size_t output_file::write_some(const void *bytes, size_t count)
{
    const ssize_t written = write(d_descriptor, bytes, count);
    if (written < 0 && errno != EINTR)
        raise_errno("write", d_name);
    return written < 0 ? 0 : static_cast<size_t>(written);
}

void output_file::commit()
{
    // Without the sync, a power cut soon after the renaming could leave an empty file.
    const bool drafted = !d_draft.empty();
    if ((drafted && fsync(d_descriptor) != 0) || close(std::exchange(d_descriptor, -1)) != 0 ||
        (drafted && rename(d_draft.c_str(), d_target.c_str()) != 0))
        raise_errno("write", d_name);
    d_draft.clear();
}

} // namespace tanner_cxx
