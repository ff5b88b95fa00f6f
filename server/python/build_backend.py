"""What pip calls to build the package (PEP 517). It needs CMake, and nothing from an index."""
import base64
import hashlib
import io
import os
import re
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

VERSION = re.findall(r"project\(muster VERSION (\S+)", Path("CMakeLists.txt").read_text("utf-8"))[0]
STEM = f"muster-{VERSION}"
METADATA = f"""\
Metadata-Version: 2.1
Name: muster
Version: {VERSION}
Summary: A fast sheep-herding and flocking simulator, with a Gymnasium environment
Requires-Python: >=3.10
Requires-Dist: numpy>=1.21
Provides-Extra: gymnasium
Requires-Dist: gymnasium>=1.1; extra == "gymnasium"
""".encode()
NEEDS = "gcc make cmake pkg-config libcjson-dev libsodium-dev libxxhash-dev libzstd-dev zlib1g-dev"


def compile_package() -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as build:
        try:
            subprocess.run(["cmake", "-S", ".", "-B", build, "-DMUSTER_LIBRARY_ONLY=ON"],
                           check=True)
            subprocess.run(["cmake", "--build", build, "--target", "python", "--parallel",
                            str(len(os.sched_getaffinity(0)))], check=True)
        except (OSError, subprocess.CalledProcessError) as error:
            raise SystemExit(f"{error}\nThe build needs these, by their Debian names: {NEEDS}")
        return {f"muster/{path.name}": path.read_bytes()
                for path in sorted(Path(build, "python/muster").iterdir())}


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"{STEM}.dist-info"
    files = compile_package()
    files[f"{info}/METADATA"] = METADATA
    files[f"{info}/WHEEL"] = (f"Wheel-Version: 1.0\nGenerator: muster\nRoot-Is-Purelib: false\n"
                              f"Tag: {tag}\n").encode()
    record = "".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    path = Path(wheel_directory, f"{STEM}-{tag}.whl")
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as wheel:
        for name, content in {**files, f"{info}/RECORD": record.encode()}.items():
            wheel.writestr(name, content)
    return path.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    path = Path(sdist_directory, f"{STEM}.tar.gz")
    with tarfile.open(path, "w:gz") as archive:
        for name in ("CMakeLists.txt", "pyproject.toml", "README.md", "common", "resources",
                     "server"):
            archive.add(name, f"{STEM}/{name}")
        member = tarfile.TarInfo(f"{STEM}/PKG-INFO")
        member.size = len(METADATA)
        archive.addfile(member, io.BytesIO(METADATA))
    return path.name
