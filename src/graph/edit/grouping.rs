//! Makes groups of nodes, and takes them apart. Neither changes the picture.

use std::collections::{BTreeMap, BTreeSet};

use super::{Editing, GROUP_OUTPUTS, unused_name};
use crate::base::Result;
use crate::graph::{
    FOR_EACH, Group, GroupOutput, Network, Node, NodeId, OUTPUT, Parameter, Setting, Wire,
    kind_of_group,
};

impl Editing<'_> {
    /// Replaces nodes with one that runs them as a group. What came into them becomes its inputs, and
    /// what left them its outputs.
    pub fn make_group(&mut self, chosen: &BTreeSet<NodeId>) -> Result<NodeId> {
        let outer = self.network().clone();
        let mut inner = Network::default();
        inner.nodes.extend(
            outer
                .nodes
                .clone()
                .into_iter()
                .filter(|(id, node)| chosen.contains(id) && node.kind != OUTPUT),
        );
        let at = inner
            .nodes
            .values()
            .map(|node| node.at)
            .max()
            .ok_or("Select the nodes to group first.")?;
        let members: BTreeSet<_> = inner.nodes.keys().cloned().collect();
        let sources = outer
            .upstream(&members)
            .into_iter()
            .filter(|source| !members.contains(source));
        if outer
            .upstream(sources)
            .iter()
            .any(|source| members.contains(source))
        {
            return Err("A wire leaves these nodes and comes back to them. Select the nodes on its way too.".into());
        }

        let mut inputs = BTreeMap::<String, Setting>::new();
        for (id, input, setting) in members.iter().flat_map(|id| {
            outer.nodes[id]
                .inputs
                .iter()
                .map(move |(input, setting)| (id, input, setting))
        }) {
            let exposed = if let Setting::Parameter(name) = setting {
                outer.parameter(name)
            } else {
                None
            };
            if exposed.is_none()
                && setting
                    .wire()
                    .is_none_or(|wire| members.contains(&wire.node))
            {
                continue;
            }
            let name = inputs
                .iter()
                .find(|(_, known)| *known == setting)
                .map(|(name, _)| name.clone())
                .unwrap_or_else(|| {
                    let name =
                        unused_name(exposed.map_or(input, |parameter| &parameter.name), |name| {
                            inputs.contains_key(name)
                        });
                    inner.parameters.push(Parameter {
                        name: name.clone(),
                        ..exposed.cloned().unwrap_or_default()
                    });
                    name
                });
            inputs.insert(name.clone(), setting.clone());
            inner
                .nodes
                .entry(id.clone())
                .and_modify(|node| _ = node.inputs.insert(input.clone(), Setting::Parameter(name)));
        }

        let users: Vec<_> = members
            .iter()
            .flat_map(|id| self.users_of(id))
            .filter(|(user, ..)| !members.contains(user))
            .collect();
        let mut leaving = Vec::from_iter(
            users
                .iter()
                .map(|(.., wire)| wire.clone())
                .collect::<BTreeSet<_>>(),
        );
        if leaving.is_empty() {
            let last = members.iter().filter(|id| {
                self.users_of(id).is_empty()
                    && self.definition(id).is_ok_and(|own| !own.outputs.is_empty())
            });
            leaving.extend(last.map(|id| Wire {
                node: id.clone(),
                output: None,
            }));
        }
        let output_name = |wire: &Wire| match (&leaving[..], &wire.output) {
            ([_], _) => "result".into(),
            (_, Some(output)) => format!("{}-{output}", wire.node),
            (_, None) => wire.node.to_string(),
        };
        let output = |wire: &Wire| GroupOutput {
            name: output_name(wire),
            from: Setting::Wire(wire.clone()),
            unknown: Default::default(),
        };
        let group = Group {
            network: inner,
            each: None,
            outputs: leaving.iter().map(output).collect(),
        };
        self.network_mut()
            .nodes
            .retain(|id, _| !members.contains(id));
        let id = self.add_group("group", group, at, inputs);
        for (user, input, wire) in users {
            self.set(
                &user,
                &input,
                Some(Setting::Wire(Wire {
                    node: id.clone(),
                    output: (leaving.len() > 1).then(|| output_name(&wire)),
                })),
            );
        }
        Ok(id)
    }

    fn add_group(
        &mut self,
        stem: &str,
        group: Group,
        at: [i32; 2],
        inputs: BTreeMap<String, Setting>,
    ) -> NodeId {
        let name = unused_name(stem, |name| self.document.groups.contains_key(name));
        let (id, kind) = (self.network().unused_id(&name), kind_of_group(&name));
        self.document.groups.insert(name, group);
        self.network_mut().nodes.insert(
            id.clone(),
            Node {
                kind,
                at,
                inputs,
                ..Node::default()
            },
        );
        id
    }

    /// Adds a *for each* group that draws something for each cell, as a start. `cell` is "face", "edge" or "vertex".
    pub fn add_for_each(&mut self, cell: &str, at: [i32; 2]) -> NodeId {
        let node = |kind: &str, at: [i32; 2], inputs: &[(&str, Setting)]| Node {
            kind: kind.into(),
            at,
            inputs: inputs
                .iter()
                .map(|(name, setting)| (name.to_string(), setting.clone()))
                .collect(),
            ..Node::default()
        };
        let from = |id: &str| Setting::from(NodeId::from(id));
        let nodes = if cell == "vertex" {
            vec![
                ("circle", node("shape.circle", [0, 0], &[])),
                ("position", node("cell.position", [0, 160], &[])),
                (
                    "drawn",
                    node(
                        "shape.match-point",
                        [220, 0],
                        &[("shape", from("circle")), ("to", from("position"))],
                    ),
                ),
            ]
        } else {
            let drawn = node(
                "shape.transform",
                [220, 0],
                &[
                    ("shape", from("outline")),
                    ("scale", Setting::Value(0.8.into())),
                ],
            );
            vec![
                ("outline", node("cell.outline", [0, 0], &[])),
                ("drawn", drawn),
            ]
        };
        let description = format!("Draws a shape for each {cell}. Double-click it to change what.");
        let group = Group {
            network: Network {
                description,
                nodes: nodes
                    .into_iter()
                    .map(|(id, node)| (id.into(), node))
                    .collect(),
                ..Network::default()
            },
            each: Some(if cell == "vertex" {
                "vertices".into()
            } else {
                format!("{cell}s")
            }),
            outputs: vec![GroupOutput {
                name: "result".into(),
                from: from("drawn"),
                unknown: Default::default(),
            }],
        };
        self.add_group(&format!("for-each-{cell}"), group, at, BTreeMap::new())
    }

    /// Puts a group's nodes in its place, and returns them.
    pub fn ungroup(&mut self, id: &NodeId) -> Result<BTreeSet<NodeId>> {
        let node = self.network().nodes.get(id).cloned().unwrap_or_default();
        let group = node
            .group()
            .and_then(|name| self.document.groups.get(name))
            .cloned()
            .ok_or("Select a group to take apart.")?;
        if crate::graph::pack::pack_of(&node.kind).is_some() {
            self.make_own_copy(id)?;
            return self.ungroup(id);
        }
        self.network_mut().add_credits(&group.network.credits);
        let corner = group
            .network
            .nodes
            .values()
            .map(|inner| inner.at)
            .max()
            .unwrap_or_default();
        let room = if group.each.is_some() { 220 } else { 0 };
        let given = |name: &str| {
            node.inputs
                .get(name)
                .cloned()
                .or_else(|| group.network.parameter(name)?.value.clone())
        };
        let ids = self.insert_copies(
            &group.network,
            [node.at[0] - corner[0] - room, node.at[1] - corner[1]],
            given,
        );
        let result = |name: Option<&str>| {
            let wire = group
                .outputs
                .iter()
                .find(|output| name.is_none_or(|name| output.name == name))?
                .from
                .wire()?;
            Some(Setting::Wire(Wire {
                node: ids.get(&wire.node)?.clone(),
                output: wire.output.clone(),
            }))
        };
        let mapper = group.each.as_ref().map(|each| {
            let own = node
                .inputs
                .clone()
                .into_iter()
                .filter(|(name, _)| ["pattern", "keep_pattern"].contains(&&**name));
            let inputs = own
                .chain([("cells".into(), Setting::Value(each.as_str().into()))])
                .chain(result(None).map(|draw| ("draw".into(), draw)));
            let mapper = self.network().unused_id("for-each");
            self.network_mut().nodes.insert(
                mapper.clone(),
                Node {
                    kind: FOR_EACH.into(),
                    at: node.at,
                    inputs: inputs.collect(),
                    ..Node::default()
                },
            );
            mapper
        });
        for (user, input, wire) in self.users_of(id) {
            let source = mapper
                .clone()
                .map(Setting::from)
                .or_else(|| result(wire.output.as_deref()));
            if source.is_some() || &*user.0 != GROUP_OUTPUTS {
                self.set(&user, &input, source);
            }
        }
        self.remove(id);
        Ok(ids.into_values().chain(mapper).collect())
    }

    /// Adds another network's nodes under free ids, and returns each one's new id. `parameter` gives
    /// what stands in for that network's parameters.
    pub(super) fn insert_copies(
        &mut self,
        source: &Network,
        shift: [i32; 2],
        parameter: impl Fn(&str) -> Option<Setting>,
    ) -> BTreeMap<NodeId, NodeId> {
        let mut ids = BTreeMap::new();
        for id in source.nodes.keys() {
            let new = self.network().unused_id(&id.0);
            self.network_mut()
                .nodes
                .insert(new.clone(), Node::default());
            ids.insert(id.clone(), new);
        }
        let rewired = |(input, setting): (&String, &Setting)| {
            let setting = match setting {
                Setting::Wire(wire) => Setting::Wire(Wire {
                    node: ids.get(&wire.node)?.clone(),
                    output: wire.output.clone(),
                }),
                Setting::Parameter(name) => parameter(name)?,
                other => other.clone(),
            };
            Some((input.clone(), setting))
        };
        for (id, node) in &source.nodes {
            let (at, inputs) = (
                [node.at[0] + shift[0], node.at[1] + shift[1]],
                node.inputs.iter().filter_map(rewired).collect(),
            );
            self.network_mut().nodes.insert(
                ids[id].clone(),
                Node {
                    at,
                    inputs,
                    line: Default::default(),
                    ..node.clone()
                },
            );
        }
        ids
    }
}
