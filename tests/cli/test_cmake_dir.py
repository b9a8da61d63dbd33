from pathlib import Path


def test_the_folder_holds_the_config_file(rosxml):
    assert Path(rosxml("cmake-dir").stdout.removesuffix("\n"), "rosxmlConfig.cmake").is_file()
