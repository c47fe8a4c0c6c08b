//! Giving a new file the owner, mode, access list and other attributes of the one that it replaces.

use std::fs::File;
use std::io;
use std::os::unix::fs::{MetadataExt, fchown};

/// `new` must be private so far. It is never open to more people than `old` is, so the mode,
/// which would bring an inherited access list to life, comes last.
pub fn copy_access(old: &File, new: &File) -> io::Result<()> {
    #[cfg(target_os = "macos")]
    if access_list(old) != access_list(new) {
        // A copy could forbid the rename that follows, so such a file is written in place.
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let wanted = old.metadata()?;
    let present = new.metadata()?;
    if (wanted.uid(), wanted.gid()) != (present.uid(), present.gid()) {
        fchown(new, Some(wanted.uid()), Some(wanted.gid()))?;
    }
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    copy_extended_attributes(old, new)?;
    // Setting an access list sets the mode too, and on NFS a further `chmod` would rewrite the list.
    if new.metadata()?.mode() != wanted.mode() {
        new.set_permissions(wanted.permissions())?;
    }
    Ok(())
}

/// On macOS it is not among the extended attributes. `None` where the file system has no lists.
#[cfg(target_os = "macos")]
fn access_list(file: &File) -> Option<Vec<exacl::AclEntry>> {
    let path = super::path_from_bytes(rustix::fs::getpath(file).ok()?.into_bytes());
    exacl::getfacl(path, None).ok()
}

/// Some attributes cannot be set by a user, which is no reason not to save. If the access list
/// cannot, the error is `PermissionDenied`, as for an owner that cannot be kept.
#[cfg(any(target_os = "linux", target_os = "macos"))]
fn copy_extended_attributes(old: &File, new: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr};
    const ACCESS_LIST: &[u8] = b"system.posix_acl_access";
    let mut names = vec![0; 1 << 16];
    let mut value = vec![0; 1 << 16];

    let inherits_list = fgetxattr(new, ACCESS_LIST, &mut value[..]).is_ok();
    if inherits_list && fremovexattr(new, ACCESS_LIST).is_err() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let length = flistxattr(old, &mut names[..]).unwrap_or(0);
    for name in names[..length].split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
        let copied = fgetxattr(old, name, &mut value[..])
            .and_then(|length| fsetxattr(new, name, &value[..length], XattrFlags::empty()));
        if copied.is_err() && name == ACCESS_LIST {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
    }
    Ok(())
}
