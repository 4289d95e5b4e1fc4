//! A crate whose map is private, for `.ci/steps/private`.

mod map;

/// The health of an entity, after it has been given one and has lost it.
pub fn last_health(entity: usize) -> Option<String> {
    let mut map = map::Map::new();
    map.insert(entity, "full".to_owned());
    assert!(map.get(entity).is_some() && map.keys() == [entity]);
    map.remove(entity)
}
